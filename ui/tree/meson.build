ui_sources += files(
  'hs-name-cell.c',
  'hs-slot-list.c',
  'hs-table-cells.c',
  'hs-table-columns.c',
  'hs-table.c',
  'hs-tree-view-export.c',
  'hs-tree-view.c',
)
