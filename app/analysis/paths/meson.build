analysis_sources += files(
  'hs-all-paths.c',
  'hs-freed.c',
  'hs-holding.c',
  'hs-merged-paths.c',
  'hs-merged-tree.c',
  'hs-path-folding.c',
  'hs-path-search.c',
  'hs-path.c',
)
