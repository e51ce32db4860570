formats_sources += files(
  'hs-hotspot-classes.c',
  'hs-hotspot-confidence.c',
  'hs-hotspot-dialect.c',
  'hs-hotspot-layout.c',
  'hs-hotspot-shape.c',
  'hs-hotspot-version.c',
)
