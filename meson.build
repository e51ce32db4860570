project('heapsizer', 'c',
  version: '1.0.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

application_id = 'org.example.HeapSizer'
cc = meson.get_compiler('c')
i18n = import('i18n')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wformat=2', '-Wmissing-prototypes', '-Wno-unused-parameter', '-Wold-style-definition',
    '-Wshadow', '-Wstrict-prototypes', '-Wvla', '-Wwrite-strings',
  ),
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

config = configuration_data()
config.set_quoted('HS_APPLICATION_ID', application_id)
config.set_quoted('HS_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('HS_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('HS_PKGDATADIR', get_option('prefix') / get_option('datadir') / meson.project_name())
configure_file(output: 'config.h', configuration: config)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
archive_dep = dependency('libarchive', include_type: 'system')
zlib_dep = dependency('zlib', include_type: 'system')
xxhash_dep = dependency('libxxhash', include_type: 'system')
pangocairo_dep = dependency('pangocairo', include_type: 'system')
math_dep = cc.find_library('m', required: false)
source_include = include_directories('.', 'app')

subdir('app')
subdir('data')
subdir('po')

if get_option('gui')
  adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
  subdir('widgets')
  subdir('ui')
endif

if get_option('tests')
  subdir('tests')
endif
