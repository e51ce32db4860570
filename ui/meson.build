gnome = import('gnome')

ui_sources = files(
  'hs-application.c',
  'hs-banner.c',
  'hs-dialogs.c',
  'hs-dump-view.c',
  'hs-file-chooser.c',
  'hs-picture.c',
  'hs-progress-view.c',
  'hs-recent.c',
  'hs-settings.c',
  'hs-shape-dialog.c',
  'hs-status-bar.c',
  'hs-welcome-page.c',
  'hs-window-actions.c',
  'hs-window-loading.c',
  'hs-window.c',
)
ui_sources += gnome.compile_resources('hs-resources', 'heapsizer.gresource.xml',
  c_name: 'hs',
  source_dir: ['.', '../data'],
)

# Each folder adds its files to ui_sources.
subdir('lists')
subdir('tree')
subdir('inspector')
subdir('overview')
subdir('pages')
subdir('what-if')

ui_dependencies = [widgets_dep, session_dep]

# Linked whole, because nothing refers to the resources by symbol.
ui_dep = declare_dependency(
  link_whole: static_library('hs-ui', ui_sources, dependencies: ui_dependencies),
  dependencies: ui_dependencies,
)

heapsizer = executable('heapsizer', 'main.c', dependencies: ui_dep, install: true)
