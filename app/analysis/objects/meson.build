analysis_sources += files(
  'hs-entries.c',
  'hs-object-list.c',
  'hs-object-totals.c',
  'hs-search.c',
)
