/* Views and their exports, without a display. In the dumps written here a Pair, a String and a
 * byte[4] take 24 bytes each. */

#include "export/hs-export.h"
#include "session/hs-job.h"
#include "session/hs-session.h"
#include "session/hs-snapshot.h"
#include "support/hs-test-files.h"
#include "support/hs-test-java.h"
#include "views/hs-views.h"

#define N_LINKS 40

static HsDump *
open_dump (HsTestJava *java, uint64_t kept)
{
  g_autofree char *path = hs_test_java_save (java, kept);
  HsDump *dump = hs_dump_new (path, NULL);

  g_assert_true (hs_dump_analyse (dump, NULL, NULL));
  return dump;
}

/* App.kept heads a chain of Pairs, each of which also holds a string. */
static HsDump *
open_chain (uint32_t n_links)
{
  HsTestJava java = hs_test_java_new ();
  uint64_t head = 0;

  for (uint32_t i = 0; i < n_links; i++)
    head = hs_test_java_pair (&java, hs_test_java_string (&java, "text"), head);
  return open_dump (&java, head);
}

static HsViewParams *
params_for (const HsViewKind *kind, HsDump *dump)
{
  return hs_view_params_new (kind, hs_selection_of_type (dump, HS_NO_TYPE));
}

static HsSelection
class_named (HsDump *dump, const char *name)
{
  g_autoptr (GArray) types = hs_heap_find_types (dump->heap, name);

  return hs_selection_of_type (dump, g_array_index (types, HsTypeId, 0));
}

static GPtrArray *
read_rows (const HsView *view, HsMedium medium)
{
  GPtrArray *rows = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_row_unref);

  g_assert_true (hs_view_collect (view, 0, HS_NO_LIMIT, medium, rows, NULL, NULL));
  return rows;
}

static HsSelection
largest_of (HsSelection class)
{
  g_autoptr (HsViewParams) params = hs_view_params_new (&hs_instances_view, class);
  g_autoptr (HsView) view = hs_view_open (params, NULL, NULL);
  g_autoptr (GPtrArray) rows = read_rows (view, HS_FOR_LIST);

  return ((const HsRow *) rows->pdata[0])->target;
}

static HsSelection
head_of (HsDump *dump)
{
  return largest_of (class_named (dump, "Pair"));
}

static void
assert_export (HsView *view, HsMedium medium, uint64_t limit, const char *expected)
{
  g_autoptr (HsOutput) output = hs_output_new (-1);

  g_assert_true (hs_export (view, medium, limit, output, NULL, NULL));
  g_assert_cmpstr (output->pending->str, ==, expected);
}

/* As a query's result would be: its keys and titles are the user's text. */
static void
test_columns_made_at_run_time (void)
{
  g_autofree char *key = g_strdup ("count(\"x\"), 1");
  const HsColumn columns[] = {
    { .key = "name", .title = "Name\033", .is_verbatim = true },
    { .key = key, .title = key, .is_verbatim = true, .style = HS_COLUMN_FIGURE },
    { 0 },
  };
  g_autoptr (HsViewParams) params = hs_view_params_new (NULL, HS_NO_SELECTION);
  g_autoptr (HsView) view = hs_view_new (NULL, params, columns);
  HsRow *row = hs_view_add_row (view);

  hs_row_set (row, "name", hs_cell_text ("=a"));
  hs_row_set (row, "count(\"x\"), 1", hs_cell_count (1234));
  hs_view_add_row (view);
  assert_export (view, HS_FOR_JSON, HS_NO_LIMIT,
                 "[\n  {\"name\": \"=a\", \"count(\\\"x\\\"), 1\": 1234},\n"
                 "  {\"name\": null, \"count(\\\"x\\\"), 1\": null}\n]\n");
  assert_export (view, HS_FOR_CSV, HS_NO_LIMIT, "name,\"count(\"\"x\"\"), 1\"\n'=a,1234\n,\n");
  assert_export (view, HS_FOR_TEXT, 1,
                 "count(\"x\"), 1  Name\\u001b\n        1,234  =a\n"
                 "… and 1 more row; --limit 0 shows all\n");
}

static bool
read_points (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  for (uint64_t i = 2 * first; i < 2 * (first + count); i++)
    {
      HsRow *row = hs_view_begin_row (view, i / 2, reader);

      hs_row_set (row, "member", hs_cell_text (i % 2 == 0 ? "x" : "y"));
      if (!hs_view_offer (reader, row))
        break;
    }
  return true;
}

/* As in an array of structs. */
static void
test_a_limit_counts_rows_not_items (void)
{
  static const HsViewFuncs funcs = { .size = sizeof (HsView), .read = read_points };
  static const HsColumn columns[] = { { .key = "member", .title = "Member" }, { 0 } };
  g_autoptr (HsViewParams) params = hs_view_params_new (NULL, HS_NO_SELECTION);
  g_autoptr (HsView) view = hs_view_new (&funcs, params, columns);

  view->length = 5;
  view->rows_per_item = 2;
  assert_export (view, HS_FOR_TEXT, 3, "Member\nx\ny\nx\n… and 7 more rows; --limit 0 shows all\n");
}

static uint32_t n_described;

static void
describe_square (const HsView *view, uint64_t index, HsRow *row)
{
  n_described++;
  hs_row_set (row, "square", hs_cell_count (index * index));
}

static void
test_only_shown_rows_are_made (void)
{
  static const HsViewFuncs funcs = { .size = sizeof (HsView), .describe = describe_square };
  static const HsColumn columns[] = { { .key = "square" }, { 0 } };
  g_autoptr (HsViewParams) params = hs_view_params_new (NULL, HS_NO_SELECTION);
  g_autoptr (HsView) view = hs_view_new (&funcs, params, columns);

  view->length = UINT32_MAX;
  assert_export (view, HS_FOR_CSV, 3, "square\n0\n1\n4\n");
  g_assert_cmpuint (n_described, ==, 3);
}

static void
test_a_chain_is_folded_only_if_asked (void)
{
  g_autoptr (HsDump) dump = open_chain (N_LINKS);

  for (int is_folded = 0; is_folded < 2; is_folded++)
    {
      g_autoptr (HsViewParams) params = hs_view_params_new (&hs_dominators_view, head_of (dump));
      params->is_folded = is_folded;

      g_autoptr (HsView) view = hs_view_open (params, NULL, NULL);
      g_autoptr (GPtrArray) rows = read_rows (view, HS_FOR_TEXT);
      g_assert_cmpuint (rows->len, ==, is_folded ? N_LINKS : 2);
      g_assert_cmpstr (hs_row_get (rows->pdata[0], "via").text, ==,
                       is_folded ? "link 1" : "second");
      g_assert_cmpuint (hs_row_get (rows->pdata[0], "retained").number, ==,
                        is_folded ? 72 : 72 * (N_LINKS - 1));
    }
}

static HsSnapshot *
take_snapshot (HsViewParams *params, HsSelection reveal)
{
  g_autoptr (GHashTable) states = hs_row_states_new ();

  params->is_interactive = true;
  return hs_snapshot_new (&(HsSnapshotPlan){ .params = params, .states = states, .reveal = reveal },
                          NULL, NULL);
}

static void
test_a_snapshot_unfolds_to_an_object (void)
{
  g_autoptr (HsDump) dump = open_chain (N_LINKS);
  g_autoptr (HsViewParams) params = params_for (&hs_dominators_view, dump);
  HsSnapshot *snapshot = take_snapshot (params, head_of (dump));
  const HsLine *line = hs_snapshot_line (snapshot, snapshot->revealed);

  g_assert_cmpstr (line->row->holder, ==, "static kept");
  g_assert_cmpuint (line->depth, ==, 1);
  g_assert_cmpuint (hs_row_get (line->row, "retained").number, ==, 72ULL * N_LINKS);
  hs_snapshot_unref (snapshot);
}

static void
test_a_change_links_into_both_dumps (void)
{
  g_autoptr (HsDump) dump = open_chain (5);
  g_autoptr (HsViewParams) params = params_for (&hs_changes_view, dump);

  params->baseline = open_chain (3);
  params->filter = g_strdup ("Pair");

  g_autoptr (HsView) view = hs_view_open (params, NULL, NULL);
  g_autoptr (GPtrArray) rows = read_rows (view, HS_FOR_TABLE);
  g_autoptr (HsView) children = hs_view_open_row (view, rows->pdata[0], NULL, NULL);
  g_autoptr (GPtrArray) links = read_rows (children, HS_FOR_TABLE);
  const HsRow *before = links->pdata[0];
  const HsRow *after = links->pdata[1];
  g_assert_cmpint (hs_row_get (rows->pdata[0], "shallow_delta").integer, ==, 48);
  g_assert_cmpstr (before->title, ==, "in the baseline");
  g_assert_cmpuint (hs_row_get (before, "count_delta").number, ==, 3);
  g_assert_true (hs_selection_equal (before->target, class_named (params->baseline, "Pair")));
  g_assert_true (hs_selection_equal (after->target, class_named (dump, "Pair")));
  g_assert_null (view->caveat);
}

static void
test_a_table_is_exported_without_its_links (void)
{
  g_autoptr (HsDump) dump = open_chain (5);
  g_autoptr (HsViewParams) params = params_for (&hs_changes_view, dump);
  g_autoptr (GHashTable) states = hs_row_states_new ();

  params->baseline = open_chain (3);
  params->filter = g_strdup ("Pair");
  hs_row_states_set_open (states, HS_TOP_ROW, hs_row_key_for_name ("app.Pair"), true);

  HsSnapshot *snapshot = hs_snapshot_new (
      &(HsSnapshotPlan){ .params = params, .states = states, .reveal = HS_NO_SELECTION }, NULL,
      NULL);
  g_autoptr (GString) csv = hs_snapshot_to_csv (snapshot);
  g_assert_cmpuint (snapshot->lines->len, ==, 3);
  g_assert_cmpstr (strchr (csv->str, '\n'), ==, "\n0,,app.Pair,,app.Pair,,2,48,144\n");
  hs_snapshot_unref (snapshot);
}

static void
test_history_has_no_dead_step (void)
{
  g_autoptr (HsDump) dump = open_chain (5);
  g_autoptr (HsSession) session = hs_session_new (dump);
  const HsSelection first = hs_session_get_selection (session);

  hs_session_set_baseline (session, dump->path);
  g_assert_true (hs_dump_load (hs_session_get_baseline (session), NULL, NULL));
  hs_session_select (session, head_of (dump));
  hs_session_select (session, head_of (hs_session_get_baseline (session)));
  hs_session_select (session, head_of (dump));
  hs_session_set_baseline (session, dump->path);
  g_assert_false (hs_session_can_go_forward (session));
  hs_session_go_back (session);
  g_assert_true (hs_selection_equal (hs_session_get_selection (session), first));
}

static void
test_a_session_forgets_a_replaced_baseline (void)
{
  g_autoptr (HsDump) dump = open_chain (5);
  g_autoptr (HsDump) stranger = open_chain (3);
  g_autoptr (HsSession) session = hs_session_new (dump);

  hs_session_select (session, head_of (dump));
  hs_session_select (session, head_of (stranger));
  g_assert_true (hs_selection_equal (hs_session_get_selection (session), head_of (dump)));

  hs_session_set_baseline (session, stranger->path);

  HsDump *baseline = hs_session_get_baseline (session);
  g_assert_true (hs_dump_load (baseline, NULL, NULL));
  hs_session_select (session, head_of (baseline));
  hs_session_select (session, class_named (dump, "String"));
  hs_session_go_back (session);
  g_assert_true (hs_session_get_selection (session).dump == baseline);

  hs_session_set_baseline (session, stranger->path);
  g_assert_true (hs_selection_equal (hs_session_get_selection (session), head_of (dump)));
  hs_session_go_forward (session);
  g_assert_true (
      hs_selection_equal (hs_session_get_selection (session), class_named (dump, "String")));
  g_assert_false (hs_session_can_go_forward (session));
}

typedef struct
{
  const HsViewKind *kind;
  enum
  {
    ABOUT_DUMP,
    ABOUT_CLASS,
    ABOUT_OBJECT
  } about;
} Case;

/* Any view can go anywhere, also where no command or page puts it today. */
static void
test_every_view_renders_everywhere (void)
{
  static const Case cases[] = {
    { .kind = &hs_summary_view },
    { .kind = &hs_suspects_view },
    { .kind = &hs_waste_view },
    { .kind = &hs_breakdown_view },
    { .kind = &hs_threads_view },
    { .kind = &hs_classes_view },
    { .kind = &hs_dominators_view },
    { .kind = &hs_instances_view, .about = ABOUT_CLASS },
    { .kind = &hs_merged_paths_view, .about = ABOUT_CLASS },
    { .kind = &hs_freed_view, .about = ABOUT_CLASS },
    { .kind = &hs_settings_view, .about = ABOUT_CLASS },
    { .kind = &hs_layout_view, .about = ABOUT_CLASS },
    { .kind = &hs_object_view, .about = ABOUT_OBJECT },
    { .kind = &hs_fields_view, .about = ABOUT_OBJECT },
    { .kind = &hs_referrers_view, .about = ABOUT_OBJECT },
    { .kind = &hs_path_view, .about = ABOUT_OBJECT },
    { .kind = &hs_all_paths_view, .about = ABOUT_OBJECT },
  };
  g_autofree char *path = hs_test_sample_dump ();
  g_autoptr (HsDump) dump = hs_dump_new (path, NULL);

  g_assert_true (hs_dump_analyse (dump, NULL, NULL));

  const HsSelection customer = class_named (dump, "com.example.shop.Customer");
  const HsSelection targets[] = { [ABOUT_DUMP] = hs_selection_of_type (dump, HS_NO_TYPE),
                                  [ABOUT_CLASS] = customer,
                                  [ABOUT_OBJECT] = largest_of (customer) };
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HsViewParams) params = hs_view_params_new (cases[i].kind, targets[cases[i].about]);
      g_autoptr (HsView) view = hs_view_open (params, NULL, NULL);

      for (HsMedium medium = HS_FOR_TEXT; medium <= HS_FOR_LIST; medium <<= 1)
        {
          g_autoptr (GPtrArray) rows = read_rows (view, medium);
          g_autoptr (HsOutput) output = hs_output_new (-1);

          g_test_message ("View %zu, medium %d", i, medium);
          g_assert_cmpuint (rows->len, >=, MAX (view->length, 1));
          if (medium & HS_FOR_WINDOW)
            continue;
          g_assert_true (hs_export (view, medium, 3, output, NULL, NULL));
          g_assert_true (g_str_has_suffix (output->pending->str, "\n"));
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/views/columns-made-at-run-time", test_columns_made_at_run_time);
  g_test_add_func ("/views/limit-counts-rows", test_a_limit_counts_rows_not_items);
  g_test_add_func ("/views/only-shown-rows-are-made", test_only_shown_rows_are_made);
  g_test_add_func ("/views/chain-is-folded-if-asked", test_a_chain_is_folded_only_if_asked);
  g_test_add_func ("/views/change-links-into-both-dumps", test_a_change_links_into_both_dumps);
  g_test_add_func ("/views/every-view-renders-everywhere", test_every_view_renders_everywhere);
  g_test_add_func ("/session/snapshot-unfolds", test_a_snapshot_unfolds_to_an_object);
  g_test_add_func ("/session/export-without-links", test_a_table_is_exported_without_its_links);
  g_test_add_func ("/session/no-dead-step", test_history_has_no_dead_step);
  g_test_add_func ("/session/replaced-baseline", test_a_session_forgets_a_replaced_baseline);

  const int status = g_test_run ();
  while (hs_jobs_are_pending ())
    g_main_context_iteration (NULL, true);
  return status;
}
