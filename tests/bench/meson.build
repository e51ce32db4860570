executable('make-android-dump', 'make-android-dump.c', dependencies: support_dep)
