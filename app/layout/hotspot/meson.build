layout_sources += files(
  'hs-hotspot-core-classes.c',
  'hs-hotspot-placement.c',
  'hs-hotspot-vm.c',
)
