test('hotspot-placement',
  executable('test-hotspot-placement', 'test-hotspot-placement.c', dependencies: [layout_dep, support_dep]),
  suite: 'layout',
  kwargs: test_options,
)

test('android-placement',
  executable('test-android-placement', 'test-android-placement.c', dependencies: layout_dep),
  suite: 'layout',
  kwargs: test_options,
)
