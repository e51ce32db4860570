ui_sources += files(
  'hs-copy.c',
  'hs-inspector-tabs.c',
  'hs-inspector.c',
  'hs-link-list.c',
  'hs-listing-contents.c',
  'hs-listing-holders.c',
  'hs-listing-view.c',
  'hs-listing.c',
)
