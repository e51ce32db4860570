formats_sources = files(
  'hs-dump-choice.c',
  'hs-formats.c',
  'hs-open-options.c',
  'hs-open.c',
  'hs-refusal.c',
  'hs-what-if.c',
  'runtimes/hs-dotnet-runtimes.c',
  'runtimes/hs-java-runtimes.c',
)
subdir('packed')
subdir('hprof')
subdir('process')
subdir('clr')
subdir('gcdump')

formats_needs = [layout_dep, library_dep, archive_dep, zlib_dep]
formats_dep = declare_dependency(
  link_with: static_library('hs-formats', formats_sources, dependencies: formats_needs),
  dependencies: formats_needs,
)
