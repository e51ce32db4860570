subdir('hprof')
subdir('clr')
subdir('gcdump')
