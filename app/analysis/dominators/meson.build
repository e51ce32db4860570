analysis_sources += files(
  'hs-chain.c',
  'hs-dominator-tree.c',
  'hs-dominators.c',
  'hs-group-sum.c',
  'hs-index-cache.c',
  'hs-index.c',
  'hs-outline.c',
  'hs-ownership.c',
  'hs-reachability.c',
  'hs-spanning-tree.c',
)
