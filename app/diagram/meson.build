diagram_sources = []

diagram_dep = declare_dependency(
  link_with: static_library('hs-diagram', diagram_sources,
    dependencies: [analysis_dep, pangocairo_dep, math_dep],
  ),
  dependencies: [analysis_dep, pangocairo_dep, math_dep],
)
