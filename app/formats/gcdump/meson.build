formats_sources += files(
  'hs-gcdump-facts.c',
  'hs-gcdump-file.c',
  'hs-gcdump-names.c',
  'hs-gcdump-objects.c',
  'hs-gcdump-roots.c',
  'hs-gcdump-runtime.c',
  'hs-gcdump.c',
)
