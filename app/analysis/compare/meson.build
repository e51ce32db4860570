analysis_sources += files(
  'hs-comparison.c',
  'hs-stable-names.c',
)
