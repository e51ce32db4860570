views_sources = files(
  'hs-whole-value.c',
)

views_dependencies = [analysis_dep, diagram_dep, formats_dep]
views_dep = declare_dependency(
  link_with: static_library('hs-views', views_sources, dependencies: views_dependencies),
  dependencies: views_dependencies,
)
