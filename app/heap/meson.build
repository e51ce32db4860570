heap_sources = files(
  'hs-describe.c',
  'hs-field.c',
  'hs-graph.c',
  'hs-heap-builder.c',
  'hs-heap.c',
  'hs-layout.c',
  'hs-object.c',
  'hs-referrers.c',
  'hs-runtime.c',
  'hs-strength.c',
  'hs-type-name.c',
  'hs-type-search.c',
  'hs-type-spelling.c',
)

heap_dep = declare_dependency(
  link_with: static_library('hs-heap', heap_sources, dependencies: base_dep),
  dependencies: base_dep,
)
