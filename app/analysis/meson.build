analysis_sources = files(
  'hs-analysis.c',
  'hs-key-sort.c',
)
subdir('dominators')
subdir('classes')
subdir('objects')
subdir('paths')
subdir('suspects')
subdir('waste')
subdir('compare')

analysis_dep = declare_dependency(
  link_with: static_library('hs-analysis', analysis_sources, dependencies: [heap_dep, xxhash_dep]),
  dependencies: [heap_dep, xxhash_dep],
)
