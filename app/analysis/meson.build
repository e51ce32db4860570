analysis_sources = files(
  'hs-analysis.c',
  'hs-class-tree.c',
  'hs-dominator-tree.c',
  'hs-dominators.c',
  'hs-index-cache.c',
  'hs-index.c',
  'hs-key-sort.c',
  'hs-object-list.c',
  'hs-object-totals.c',
  'hs-outline.c',
  'hs-ownership.c',
  'hs-path-folding.c',
  'hs-path-parents.c',
  'hs-path.c',
  'hs-reachability.c',
  'hs-spanning-tree.c',
)

analysis_dep = declare_dependency(
  link_with: static_library('hs-analysis', analysis_sources, dependencies: [heap_dep, xxhash_dep]),
  dependencies: [heap_dep, xxhash_dep],
)
