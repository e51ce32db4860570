formats_sources += files(
  'hs-android-class-objects.c',
  'hs-android-dialect.c',
  'hs-android-instances.c',
  'hs-android-layout.c',
  'hs-android-native.c',
  'hs-android-synthetic.c',
  'hs-android-version.c',
)
