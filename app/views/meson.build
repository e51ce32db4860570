views_sources = files(
  'hs-cell.c',
  'hs-dump.c',
  'hs-object-rows.c',
  'hs-row.c',
  'hs-view-breakdown.c',
  'hs-view-changes.c',
  'hs-view-classes.c',
  'hs-view-dominators.c',
  'hs-view-entries.c',
  'hs-view-holders.c',
  'hs-view-layout.c',
  'hs-view-object.c',
  'hs-view-objects.c',
  'hs-view-paths.c',
  'hs-view-settings.c',
  'hs-view-summary.c',
  'hs-view-suspects.c',
  'hs-view-threads.c',
  'hs-view-waste.c',
  'hs-view.c',
  'hs-whole-value.c',
)

views_dependencies = [analysis_dep, diagram_dep, formats_dep]
views_dep = declare_dependency(
  link_with: static_library('hs-views', views_sources, dependencies: views_dependencies),
  dependencies: views_dependencies,
)
