layout_sources = []
subdir('hotspot')
subdir('android')

layout_dep = declare_dependency(
  link_with: static_library('hs-layout', layout_sources, dependencies: heap_dep),
  dependencies: heap_dep,
)
