foreach name : ['views', 'whole-value']
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [session_dep, support_dep]),
    suite: 'views',
    kwargs: test_options,
  )
endforeach
