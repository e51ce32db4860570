foreach name : ['dialect', 'native-image', 'public-dumps']
  test('hotspot-' + name,
    executable('test-hotspot-' + name, 'test-' + name + '.c',
      dependencies: [formats_dep, analysis_dep, support_dep],
    ),
    suite: 'formats',
    kwargs: test_options,
  )
endforeach
