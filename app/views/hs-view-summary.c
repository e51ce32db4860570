/* What the dump is, and its totals. Figures that need the analysis are left out without one. */

#include "analysis/suspects/hs-survivors.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "views/hs-views.h"

static void
add_json_details (HsView *view)
{
  const HsHeap *heap = view->heap;
  HsView *facts = hs_record_new (view->params);

  if (hs_heap_shape (heap)->header_size != 0)
    {
      HsView *shape = hs_record_new (view->params);

      hs_record_add (shape, "jdk", NULL, hs_cell_count (hs_heap_shape (heap)->version));
      hs_record_add (shape, "header_size", NULL, hs_cell_size (hs_heap_shape (heap)->header_size));
      hs_record_add (shape, "reference_size", NULL,
                     hs_cell_size (hs_heap_shape (heap)->reference_size));
      hs_record_add (shape, "alignment", NULL, hs_cell_size (hs_heap_shape (heap)->alignment));
      hs_record_add (view, "shape", NULL, hs_cell_take_view (shape))->only = HS_FOR_JSON;
    }
  for (guint i = 0; i < heap->facts->len; i++)
    hs_record_add (facts, g_array_index (heap->facts, HsFact, i).id, NULL,
                   hs_cell_text (g_array_index (heap->facts, HsFact, i).value));
  hs_record_add (view, "facts", NULL, hs_cell_take_view (facts))->only = HS_FOR_JSON;
  hs_record_add (view, "dump", NULL, hs_cell_count (heap->dump_index + 1))->only = HS_FOR_JSON;
  hs_record_add (view, "dumps", NULL, hs_cell_take_texts (g_ptr_array_ref (heap->dump_names)))
      ->only = HS_FOR_JSON;
}

/* The reader's warnings, and then @survivors if there is that one. */
static GPtrArray *
list_warnings (const HsHeap *heap, const char *survivors)
{
  GPtrArray *warnings = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < heap->warnings->len; i++)
    g_ptr_array_add (warnings, g_strdup (heap->warnings->pdata[i]));
  if (survivors != NULL)
    g_ptr_array_add (warnings, g_strdup (survivors));
  return warnings;
}

static void
add_for_scripts (HsView *view, const char *survivors)
{
  const HsHeap *heap = view->heap;

  hs_record_add (view, "runtime", NULL, hs_cell_text (heap->runtime->id));
  hs_record_add (view, "version", NULL, hs_cell_text (heap->version));
  hs_record_add (view, "objects", NULL, hs_cell_count (heap->total.count));
  hs_record_add (view, "bytes", NULL, hs_cell_size (heap->total.shallow));
  if (view->analysis != NULL)
    hs_record_add (
        view, "unreachable_bytes", NULL,
        hs_cell_size (
            hs_analysis_strength_total (view->analysis, HS_STRENGTH_UNREACHABLE).shallow));
  hs_record_add (view, "complete", NULL, hs_cell_boolean (heap->complete));
  hs_record_add (view, "classes", NULL, hs_cell_count (hs_heap_n_types (heap)));
  hs_record_add (view, "padding_bytes", NULL, hs_cell_size (heap->total.padding));
  hs_record_add (view, "free_bytes", NULL, hs_cell_size (heap->free_bytes));
  if (view->analysis != NULL && (view->traits & HS_HAS_NATIVE))
    hs_record_add (view, "native_bytes", NULL,
                   hs_cell_size (hs_analysis_retained_native (view->analysis, HS_NODE_TOP)));
  hs_record_add (view, "roots_lost", NULL, hs_cell_boolean (heap->roots_lost));
  hs_record_add (view, "warnings", NULL, hs_cell_take_texts (list_warnings (heap, survivors)));
  add_json_details (view);
}

/* For what the window says in other ways. */
static void
add_for_text (HsView *view, const char *title, HsViewCell cell)
{
  hs_record_add (view, NULL, title, cell)->only = HS_FOR_TEXT;
}

static void
add_strengths (HsView *view)
{
  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    {
      const uint64_t bytes = hs_analysis_strength_total (view->analysis, strength).shallow;
      g_autofree char *size = hs_format_size (bytes);
      g_autofree char *share = hs_format_share (bytes, view->whole);

      if (bytes > 0)
        add_for_text (view, hs_view_printf (view, "  %s", hs_strength_label (strength)),
                      hs_cell_text (hs_view_printf (view, "%s (%s)", size, share)));
    }
}

static void
add_for_people (HsView *view, const char *survivors)
{
  const HsHeap *heap = view->heap;

  hs_record_add (view, NULL, _ ("File"), hs_cell_text (heap->display_name));
  for (guint i = 0; i < heap->dump_names->len; i++)
    add_for_text (
        view,
        hs_view_printf (view, i == heap->dump_index ? _ ("Dump %u (shown)") : _ ("Dump %u"), i + 1),
        hs_cell_text (heap->dump_names->pdata[i]));
  add_for_text (view, _ ("Runtime"), hs_cell_take_text (hs_describe_runtime (heap)));
  for (guint i = 0; i < heap->facts->len; i++)
    {
      const HsFact *fact = &g_array_index (heap->facts, HsFact, i);

      hs_record_add (view, NULL, fact->label, hs_cell_take_text (hs_describe_fact (fact)));
    }
  add_for_text (view, _ ("Complete"), hs_cell_boolean (heap->complete));
  hs_record_add (view, NULL, _ ("Classes"), hs_cell_count (hs_heap_n_types (heap)));
  add_for_text (view, _ ("Objects"), hs_cell_count (heap->total.count));
  add_for_text (view, _ ("Size"), hs_cell_size (heap->total.shallow));
  if (view->analysis != NULL)
    add_strengths (view);
  add_for_text (view, _ ("Gaps and padding"), hs_cell_size (heap->total.padding));
  if (heap->free_bytes > 0)
    hs_record_add (view, NULL, _ ("Free space"), hs_cell_size (heap->free_bytes));
  if (view->analysis != NULL && (view->traits & HS_HAS_NATIVE))
    add_for_text (view, _ ("Native memory"),
                  hs_cell_size (hs_analysis_retained_native (view->analysis, HS_NODE_TOP)));
  for (guint i = 0; i < heap->warnings->len; i++)
    hs_record_add (view, NULL, _ ("Warning"), hs_cell_text (heap->warnings->pdata[i]))->only =
        HS_FOR_WINDOW;
  if (survivors != NULL)
    hs_record_add (view, NULL, _ ("Warning"), hs_cell_take_text (g_strdup (survivors)));
}

static HsView *
open_summary (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsView *view = hs_record_new (params);
  const HsTally total = view->heap->total;
  g_autofree char *size = hs_format_size (total.shallow);
  g_autofree char *count = hs_format_count (total.count);
  g_autofree char *survivors =
      view->analysis != NULL ? hs_explain_survivors (view->analysis) : NULL;

  add_for_scripts (view, survivors);
  add_for_people (view, survivors);
  view->caption = hs_view_printf (
      view, ngettext ("%s in %s object", "%s in %s objects", hs_plural (total.count)), size, count);
  return view;
}

const HsViewKind hs_summary_view = { .open = open_summary };
