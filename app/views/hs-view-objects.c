/* Plain lists of objects: a class's instances, an object's referrers, and what a search finds. Each
 * takes one pass over the heap, and four bytes for an object. */

#include "analysis/objects/hs-search.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-units.h"
#include "views/hs-object-rows.h"

#define MATCHES_AT_FIRST 100

static HsView *
open_instances (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsObjectList *list =
      hs_list_instances (params->target.dump->heap, params->types, params->space, progress, error);
  HsObjectRows *self = hs_object_rows_new (NULL, params, list);

  if (self == NULL)
    return NULL;
  self->class_is_known = true;
  self->view.if_empty = params->space == HS_ALL_SPACES
                            ? _ ("The class has no instances.")
                            : _ ("The class has no instances in this part of the heap.");
  return hs_object_rows_arrange (self, progress, error);
}

const HsViewKind hs_instances_view = { .open = open_instances };

static bool
read_referrers (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  for (uint64_t i = first; i < first + count; i++)
    {
      const HsObject referrer = hs_object_rows_node (view, i);
      char *via = referrer != HS_NO_OBJECT
                      ? hs_name_reference (view->heap, referrer, view->params->target.object,
                                           reader->progress, reader->error)
                      : g_strdup ("");

      if (via == NULL)
        return false;

      HsRow *row = hs_view_begin_row (view, i, reader);
      hs_object_rows_describe (view, i, row);
      row->holder = via;
      hs_row_set (row, "via", hs_cell_text (via));
      if (!hs_view_offer (reader, row))
        break;
    }
  return true;
}

static HsView *
open_referrers (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (HsObjectRows), .read = read_referrers };
  HsObjectList *list = hs_list_referrers (hs_dump_get_analysis (params->target.dump),
                                          params->target.object, progress, error);
  HsObjectRows *self = hs_object_rows_new (&funcs, params, list);

  if (self == NULL)
    return NULL;
  self->view.traits |= HS_HAS_EXTRAS;
  self->view.if_empty = _ ("No object refers to this one.");
  return hs_object_rows_arrange (self, progress, error);
}

const HsViewKind hs_referrers_view = { .open = open_referrers, .needs_analysis = true };

static HsView *
open_search (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsColumn table_columns[] = {
    { .key = "name", .title = N_ ("Object"), .style = HS_COLUMN_LABEL, .width = 34 },
    { HS_SHALLOW_COLUMN },
    { HS_RETAINED_COLUMN },
    { 0 },
  };
  const HsHeap *heap = params->target.dump->heap;
  const char *text = params->filter != NULL ? params->filter : "";
  const bool is_address = hs_search_is_for_address (text);
  HsObjectRows *self = hs_object_rows_new (NULL, params, hs_search (heap, text, progress, error));

  if (self == NULL)
    return NULL;

  HsView *view = &self->view;
  g_autofree char *count = hs_format_count (view->length);
  view->table_columns = table_columns;
  view->page_length = MATCHES_AT_FIRST;
  view->caption =
      hs_view_printf (view, ngettext ("%s match", "%s matches", hs_plural (view->length)), count);
  view->if_empty =
      !params->is_interactive ? _ ("Nothing was found.")
      : hs_heap_has_contents (heap)
          ? _ ("Type part of a string, or an address that starts with 0x")
          : _ ("This kind of dump holds no text, so type an address that starts with 0x");
  if (!params->is_interactive && !is_address && !hs_heap_has_contents (heap))
    view->caveat = _ ("This kind of dump holds no text, so only an address can be found.");

  /* Equal strings are common, and only their addresses tell them apart. The object at an address
   * stays first. */
  self->class_is_known = !is_address;
  return is_address ? view : hs_object_rows_arrange (self, progress, error);
}

const HsViewKind hs_search_view = { .open = open_search };
