formats_sources += files(
  'hs-filler-search.c',
  'hs-hotspot-classes.c',
  'hs-hotspot-confidence.c',
  'hs-hotspot-dead-wood.c',
  'hs-hotspot-dialect.c',
  'hs-hotspot-fillers.c',
  'hs-hotspot-layout.c',
  'hs-hotspot-regions.c',
  'hs-hotspot-shape.c',
  'hs-hotspot-version.c',
)
