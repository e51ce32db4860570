datadir = get_option('datadir')

install_data('sample.hprof', install_dir: datadir / meson.project_name())
# This copy and the compiled schema let the window run from the build folder.
import('fs').copyfile('sample.hprof')
install_data('completion/heapsizer-cli', install_dir: datadir / 'bash-completion' / 'completions')

cli_manual = custom_target(
  input: 'man/heapsizer-cli.1.in',
  output: 'heapsizer-cli.1',
  command: [find_program('man/fill-from-help.py'), '@INPUT@', heapsizer_cli],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

if not get_option('gui')
  subdir_done()
endif

schema = files(application_id + '.gschema.xml')
compiled_schemas = import('gnome').compile_schemas(build_by_default: true, depend_files: schema)
install_data(schema, install_dir: datadir / 'glib-2.0' / 'schemas')

install_man('man/heapsizer.1')
install_data('completion/heapsizer', install_dir: datadir / 'bash-completion' / 'completions')
install_subdir('icons', install_dir: datadir)

desktop_file = i18n.merge_file(
  input: '..' / application_id + '.desktop',
  output: application_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)

metainfo_file = i18n.merge_file(
  input: application_id + '.metainfo.xml',
  output: application_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)

mime_file = i18n.merge_file(
  input: application_id + '.mime.xml',
  output: application_id + '.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'mime' / 'packages',
)

import('gnome').post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
