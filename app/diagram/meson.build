diagram_sources = files(
  'hs-diagram-draw.c',
  'hs-diagram-export.c',
  'hs-diagram-pair.c',
  'hs-diagram.c',
  'hs-grid.c',
  'hs-palette.c',
  'hs-parts.c',
  'hs-scene-cairo.c',
  'hs-scene-file.c',
  'hs-scene-svg.c',
  'hs-scene.c',
  'hs-shares.c',
  'hs-treemap.c',
)

diagram_dep = declare_dependency(
  link_with: static_library('hs-diagram', diagram_sources,
    dependencies: [analysis_dep, pangocairo_dep, math_dep],
  ),
  dependencies: [analysis_dep, pangocairo_dep, math_dep],
)
