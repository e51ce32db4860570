/* The size of the heap, or of a class's instances, under each other setting of the JVM. It reads
 * the dump once more for each. */

#include "formats/hs-what-if.h"
#include "views/hs-views.h"

static const HsColumn columns[] = {
  { .key = "setting", .title = N_ ("Setting") },
  { .key = "flag", .title = N_ ("JVM flag") },
  { .key = "bytes", .title = N_ ("Size"), .style = HS_COLUMN_FIGURE },
  { .key = "bytes_delta", .title = N_ ("Change"), .style = HS_COLUMN_FIGURE },
  { .key = "assumption", .title = N_ ("Note") },
  { 0 },
};

static uint64_t
size_of (const HsHeap *heap, HsTypeId type)
{
  return (type == HS_NO_TYPE ? heap->total : hs_heap_tally (heap, type, HS_ALL_SPACES)).shallow;
}

static HsView *
open_settings (HsViewParams *params, HsProgress *progress, GError **error)
{
  g_autoptr (HsView) view = hs_view_new (NULL, params, columns);
  g_autoptr (GArray) settings = hs_what_if_list (view->heap);
  const HsTypeId type = params->target.type;

  for (guint i = 0; i < settings->len; i++)
    {
      const HsWhatIf *setting = &g_array_index (settings, HsWhatIf, i);
      g_autoptr (HsDump) predicted = hs_dump_predict (view->dump, &setting->shape, progress, error);

      if (predicted == NULL)
        return NULL;

      const uint64_t size = size_of (predicted->heap, type);
      HsRow *row = hs_view_add_row (view);
      hs_row_set (row, "setting", hs_cell_text (setting->id));
      hs_row_set (row, "flag", hs_cell_text (setting->flag));
      hs_row_set (row, "bytes", hs_cell_size (size));
      hs_row_set (row, "bytes_delta",
                  hs_cell_size_change ((int64_t) (size - size_of (view->heap, type))));
      hs_row_set (row, "assumption", hs_cell_text (setting->assumption));
    }
  return g_steal_pointer (&view);
}

const HsViewKind hs_settings_view = { .open = open_settings };
