export_sources = files(
  'hs-export-csv.c',
  'hs-export-json.c',
  'hs-export-level.c',
  'hs-export-text.c',
  'hs-export.c',
  'hs-output.c',
  'hs-text-grid.c',
)

export_dep = declare_dependency(
  link_with: static_library('hs-export', export_sources, dependencies: views_dep),
  dependencies: views_dep,
)
