formats_sources += files('hs-native-image-dialect.c')
