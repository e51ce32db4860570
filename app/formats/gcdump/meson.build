formats_sources += files(
  'hs-gcdump-addresses.c',
  'hs-gcdump-facts.c',
  'hs-gcdump-file.c',
  'hs-gcdump-format.c',
  'hs-gcdump-layout.c',
  'hs-gcdump-names.c',
  'hs-gcdump-objects.c',
  'hs-gcdump-ranks.c',
  'hs-gcdump-roots.c',
)
