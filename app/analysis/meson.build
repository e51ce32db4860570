analysis_sources = []

analysis_dep = declare_dependency(
  link_with: static_library('hs-analysis', analysis_sources, dependencies: heap_dep),
  dependencies: heap_dep,
)
