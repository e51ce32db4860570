analysis_sources += files(
  'hs-waste-collections.c',
  'hs-waste-duplicates.c',
  'hs-waste-holders.c',
  'hs-waste-items.c',
  'hs-waste-words.c',
  'hs-waste.c',
)
