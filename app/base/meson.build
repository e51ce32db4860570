base_sources = files(
  'hs-big-array.c',
  'hs-cache-folder.c',
  'hs-data-files.c',
  'hs-error.c',
  'hs-fault-guard.c',
  'hs-mapped-file.c',
  'hs-memory-budget.c',
  'hs-parallel.c',
  'hs-progress.c',
  'hs-size-column.c',
  'hs-text.c',
  'hs-tree-rows.c',
  'hs-units.c',
)

base_dep = declare_dependency(
  link_with: static_library('hs-base', base_sources,
    include_directories: source_include,
    dependencies: gio_dep,
  ),
  include_directories: source_include,
  dependencies: gio_dep,
)
