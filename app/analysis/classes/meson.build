analysis_sources += files(
  'hs-breakdown.c',
  'hs-class-tree.c',
  'hs-largest-class.c',
  'hs-name-filter.c',
)
