session_sources = files(
  'hs-job.c',
  'hs-row-batch.c',
  'hs-row-states.c',
  'hs-session.c',
  'hs-snapshot.c',
  'hs-tree.c',
)

session_dep = declare_dependency(
  link_with: static_library('hs-session', session_sources, dependencies: export_dep),
  dependencies: export_dep,
)
