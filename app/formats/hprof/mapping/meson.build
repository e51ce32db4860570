formats_sources += files('hs-mapping-apply.c', 'hs-mapping.c')
