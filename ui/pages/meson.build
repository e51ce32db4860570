ui_sources += files(
  'hs-class-branch.c',
  'hs-classes-page.c',
  'hs-compare-branch.c',
  'hs-compare-page.c',
  'hs-dominator-branch.c',
  'hs-dominator-chain.c',
  'hs-dominators-page.c',
  'hs-page.c',
  'hs-search-page.c',
  'hs-threads-page.c',
  'hs-waste-branch.c',
  'hs-waste-page.c',
)
