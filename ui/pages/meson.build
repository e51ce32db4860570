ui_sources += files(
  'hs-classes-page.c',
  'hs-compare-page.c',
  'hs-dominators-page.c',
  'hs-page.c',
)
