formats_sources += files(
  'hs-java-bookkeeping.c',
  'hs-java-collections.c',
  'hs-java-counts.c',
  'hs-java-entries.c',
  'hs-java-library.c',
  'hs-java-life.c',
  'hs-java-pattern.c',
  'hs-java-preview.c',
  'hs-java-threads.c',
  'hs-java.c',
)
