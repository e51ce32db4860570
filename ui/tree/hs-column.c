#include "ui/tree/hs-column.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

const HsColumn hs_column_instances = {
  .id = "count",
  .title = N_ ("Instances"),
  .tooltip = N_ ("How many objects the row stands for"),
  .kind = HS_CELL_COUNT,
  .figure = HS_FIGURE_COUNT,
  .sortable = true,
  .rank = 1,
};

const HsColumn hs_column_shallow = {
  .id = "shallow",
  .title = N_ ("Shallow"),
  .tooltip = N_ ("The room that the objects themselves take, with their headers and padding but "
                 "without anything they refer to"),
  .kind = HS_CELL_SIZE,
  .figure = HS_FIGURE_SHALLOW,
  .sortable = true,
  .rank = 2,
};

const HsColumn hs_column_padding = {
  .id = "padding",
  .title = N_ ("Padding"),
  .tooltip =
      N_ ("The part of the shallow size that holds nothing: gaps between fields, and padding "
          "at the end"),
  .kind = HS_CELL_SIZE,
  .figure = HS_FIGURE_PADDING,
  .sortable = true,
  .rank = 5,
};

const HsColumn hs_column_retained = {
  .id = "retained",
  .title = N_ ("Retained"),
  .tooltip =
      N_ ("What would be freed with the objects: their own size, and that of everything only "
          "they keep alive"),
  .kind = HS_CELL_SIZE_BAR,
  .figure = HS_FIGURE_RETAINED,
  .sortable = true,
};

const HsColumn hs_column_share = {
  .id = "share",
  .title = N_ ("Share"),
  .tooltip = N_ ("The retained size as a share of the whole heap"),
  .kind = HS_CELL_SHARE,
  .figure = HS_FIGURE_RETAINED,
  .rank = 1,
};

const HsColumn hs_column_native = {
  .id = "native",
  .title = N_ ("Native"),
  .tooltip = N_ ("Memory outside the heap that the objects answer for, such as a bitmap’s pixels"),
  .kind = HS_CELL_SIZE,
  .figure = HS_FIGURE_NATIVE,
  .sortable = true,
  .rank = 4,
};

const HsColumn hs_column_retained_native = {
  .id = "retained_native",
  .title = N_ ("Retained Native"),
  .tooltip = N_ ("Memory outside the heap that would be freed with the objects"),
  .kind = HS_CELL_SIZE,
  .figure = HS_FIGURE_RETAINED_NATIVE,
  .rank = 3,
};

char *
hs_column_format (const HsColumn *column, const HsRow *row, uint64_t whole)
{
  const int64_t value = row->figures[column->figure];

  if (column->kind == HS_CELL_NAME)
    return hs_row_text (row);
  if (!hs_row_has (row, column->figure))
    return g_strdup ("");

  switch (column->kind)
    {
    case HS_CELL_COUNT:
      return hs_format_count ((uint64_t) value);
    case HS_CELL_SHARE:
      return hs_format_share ((uint64_t) value, whole);
    case HS_CELL_COUNT_CHANGE:
      return hs_format_count_change (value);
    case HS_CELL_SIZE_CHANGE:
    case HS_CELL_SIZE_CHANGE_BAR:
      return hs_format_size_change (value);
    default:
      return hs_format_size ((uint64_t) value);
    }
}

HsSortKey
hs_column_sort_key (const HsColumn *column)
{
  static const HsSortKey keys[HS_N_FIGURES] = {
    [HS_FIGURE_COUNT] = HS_SORT_COUNT,     [HS_FIGURE_SHALLOW] = HS_SORT_SHALLOW,
    [HS_FIGURE_PADDING] = HS_SORT_PADDING, [HS_FIGURE_RETAINED] = HS_SORT_RETAINED,
    [HS_FIGURE_NATIVE] = HS_SORT_NATIVE,   [HS_FIGURE_RETAINED_NATIVE] = HS_SORT_NATIVE,
  };

  return column->kind == HS_CELL_NAME ? HS_SORT_NAME : keys[column->figure];
}
