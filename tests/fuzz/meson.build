fuzz_dependencies = [formats_dep, analysis_dep, diagram_dep, support_dep]
fuzz_dep = declare_dependency(
  link_with: static_library('hs-fuzz',
    'exercise-analyses.c', 'exercise-objects.c', 'exercise.c', 'seeds-java.c', 'seeds.c',
    '../formats/hprof/android/hs-android-dump.c', '../formats/opening/packer.c',
    dependencies: fuzz_dependencies,
  ),
  dependencies: fuzz_dependencies,
)

foreach name : ['changing-file', 'mutations']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: fuzz_dep),
    suite: 'fuzz',
    kwargs: test_options,
  )
endforeach

executable('write-seeds', 'write-seeds.c', dependencies: fuzz_dep)

# ./run builds these with libFuzzer. Without it, each replays the files that it is given.
has_libfuzzer = '-fsanitize=fuzzer-no-link' in get_option('c_args')
foreach target : ['clr', 'gcdump', 'hprof', 'mapping', 'packed']
  executable('fuzz-' + target, 'fuzz-@0@.c'.format(target), has_libfuzzer ? [] : 'replay.c',
    dependencies: fuzz_dep,
    link_args: has_libfuzzer ? '-fsanitize=fuzzer' : [],
  )
endforeach
