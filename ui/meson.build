gnome = import('gnome')

ui_sources = files(
  'hs-document.c',
  'hs-dump-source.c',
  'hs-job.c',
)
ui_sources += gnome.compile_resources('hs-resources', 'heapsizer.gresource.xml', c_name: 'hs')

# Each folder adds its files to ui_sources.
subdir('inspector')
subdir('overview')
subdir('pictures')
subdir('what-if')

ui_dependencies = [widgets_dep, analysis_dep, formats_dep]

# Linked whole, because nothing refers to the resources by symbol.
ui_dep = declare_dependency(
  link_whole: static_library('hs-ui', ui_sources, dependencies: ui_dependencies),
  dependencies: ui_dependencies,
)
