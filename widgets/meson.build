widgets_sources = files(
  'hs-layout-view.c',
  'hs-menu.c',
  'hs-scene-cell.c',
  'hs-scene-view.c',
  'hs-size-bar.c',
  'hs-toast.c',
)

widgets_dep = declare_dependency(
  link_with: static_library('hs-widgets', widgets_sources,
    dependencies: [adwaita_dep, diagram_dep],
  ),
  dependencies: [adwaita_dep, diagram_dep],
)
