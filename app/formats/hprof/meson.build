formats_sources += files(
  'hs-address-index.c',
  'hs-hprof-classes.c',
  'hs-hprof-format.c',
  'hs-hprof-inheritance.c',
  'hs-hprof-link.c',
  'hs-hprof-loaders.c',
  'hs-hprof-losses.c',
  'hs-hprof-names.c',
  'hs-hprof-objects.c',
  'hs-hprof-ops.c',
  'hs-hprof-parse.c',
  'hs-hprof-plans.c',
  'hs-hprof-records.c',
  'hs-hprof-references.c',
  'hs-hprof-resync.c',
  'hs-hprof-roots.c',
  'hs-hprof-scan.c',
  'hs-hprof-sizes.c',
  'hs-hprof-synthetic.c',
  'hs-hprof-values.c',
  'hs-hprof-walk.c',
  'hs-id-map.c',
)

subdir('android')
subdir('hotspot')
subdir('java')
