ui_sources += files(
  'hs-copy.c',
  'hs-freed-bar.c',
  'hs-inspector-tabs.c',
  'hs-inspector.c',
  'hs-link-list.c',
  'hs-listing-contents.c',
  'hs-listing-holders.c',
  'hs-listing-merged.c',
  'hs-listing-view.c',
  'hs-listing.c',
)
