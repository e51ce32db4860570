support_sources = files(
  'hs-gcdump-writer.c',
  'hs-hprof-writer.c',
  'hs-test-checks.c',
  'hs-test-collections.c',
  'hs-test-core-files.c',
  'hs-test-core.c',
  'hs-test-entries.c',
  'hs-test-files.c',
  'hs-test-heap.c',
  'hs-test-java.c',
  'hs-test-layout.c',
  'hs-test-overwrite.c',
  'hs-test-table.c',
)

support_dep = declare_dependency(
  link_with: static_library('hs-test-support', support_sources,
    include_directories: include_directories('..'),
    dependencies: heap_dep,
  ),
  include_directories: include_directories('..'),
  dependencies: heap_dep,
)
