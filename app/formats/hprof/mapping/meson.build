formats_sources += files('hs-mapping-apply.c', 'hs-mapping-loaders.c', 'hs-mapping.c')
