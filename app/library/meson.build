library_sources = files(
  'dotnet/hs-dotnet-collections.c',
  'dotnet/hs-dotnet-scalars.c',
  'dotnet/hs-dotnet-structures.c',
  'dotnet/hs-dotnet-values.c',
  'hs-collections.c',
  'hs-library.c',
  'hs-pattern.c',
  'java/hs-java-arrays.c',
  'java/hs-java-bookkeeping.c',
  'java/hs-java-collections.c',
  'java/hs-java-lifecycles.c',
  'java/hs-java-nodes.c',
  'java/hs-java-values.c',
  'java/hs-java.c',
  'mapping/hs-mapping-apply.c',
  'mapping/hs-mapping-loaders.c',
  'mapping/hs-mapping.c',
)

library_dep = declare_dependency(
  link_with: static_library('hs-library', library_sources, dependencies: heap_dep),
  dependencies: heap_dep,
)
