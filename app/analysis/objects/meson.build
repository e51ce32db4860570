analysis_sources += files(
  'hs-object-list.c',
  'hs-object-totals.c',
  'hs-search.c',
)
