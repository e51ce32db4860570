/* The table of commands, and what a few of them do besides showing their view. */

#include "analysis/dominators/hs-index-cache.h"
#include "analysis/objects/hs-search.h"
#include "analysis/waste/hs-waste.h"
#include "base/hs-cache-folder.h"
#include "base/hs-error.h"
#include "base/hs-units.h"
#include "cli/hs-command.h"
#include "diagram/hs-diagram-export.h"
#include "formats/hs-what-if.h"
#include "views/hs-views.h"

static bool
read_node (const HsCli *cli, HsViewParams *params, GError **error)
{
  params->target.object = HS_NODE_UNREACHABLE;
  return g_str_equal (cli->operand, "unreachable") || hs_cli_find_object (cli, params, error);
}

static bool
read_class_or_object (const HsCli *cli, HsViewParams *params, GError **error)
{
  return hs_search_is_for_address (cli->operand) ? hs_cli_find_object (cli, params, error)
                                                 : hs_cli_find_class (cli, params, error);
}

static bool
read_text (const HsCli *cli, HsViewParams *params, GError **error)
{
  params->filter = g_strdup (cli->operand);
  return *cli->operand != '\0' || hs_usage_error (error, _ ("The text to look for is empty"));
}

static bool
read_cache_action (const HsCli *cli, HsViewParams *params, GError **error)
{
  return g_str_equal (cli->operand, "show") || g_str_equal (cli->operand, "clear") ||
         hs_usage_error (error, _ ("“cache” takes show or clear, not “%s”"), cli->operand);
}

static bool
run_waste (HsCli *cli, HsViewParams *params, GError **error)
{
  const char *ids[HS_N_WASTE_KINDS + 1] = { NULL };

  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    ids[kind] = hs_waste_kind_id (kind);
  return hs_request_choose (cli->request, HS_OPTION_KIND, ids, &params->choice, error) &&
         hs_cli_show (cli, params, error);
}

static bool
run_breakdown (HsCli *cli, HsViewParams *params, GError **error)
{
  static const char *const aspects[] = { [HS_BREAKDOWN_BY_USE] = "use",
                                         [HS_BREAKDOWN_BY_STRENGTH] = "strength",
                                         [HS_BREAKDOWN_BY_SPACE] = "space",
                                         NULL };

  return hs_request_choose (cli->request, HS_OPTION_BY, aspects, &params->choice, error) &&
         hs_cli_show (cli, params, error);
}

static void
judge_growth (HsCli *cli)
{
  const uint64_t before = cli->baseline->heap->total.shallow;
  const uint64_t growth = MAX (cli->dump->heap->total.shallow, before) - before;
  const uint64_t allowed = cli->request->numbers[HS_OPTION_FAIL_OVER];

  if (!hs_request_has (cli->request, HS_OPTION_FAIL_OVER) || growth <= allowed)
    return;

  g_autofree char *grown = hs_format_count (growth);
  g_autofree char *limit = hs_format_count (allowed);
  cli->verdict = g_strdup_printf (ngettext ("The heap grew by %s byte, and the limit is %s",
                                            "The heap grew by %s bytes, and the limit is %s",
                                            hs_plural (growth)),
                                  grown, limit);
  cli->status = HS_EXIT_GREW;
}

static bool
run_diff (HsCli *cli, HsViewParams *params, GError **error)
{
  const HsRequest *request = cli->request;
  HsOpenOptions options = request->open;

  if (hs_request_has (request, HS_OPTION_OLD_DUMP))
    options.dump_index = (uint32_t) request->numbers[HS_OPTION_OLD_DUMP] - 1;
  if (hs_request_has (request, HS_OPTION_OLD_MAPPING))
    options.mapping_path = request->texts[HS_OPTION_OLD_MAPPING];
  if ((cli->baseline = hs_cli_open (cli, request->words[1], &options, error)) == NULL)
    return false;
  params->baseline = hs_dump_ref (cli->baseline);
  judge_growth (cli);
  return hs_cli_show (cli, params, error);
}

/* A CSV file has room for one table, which is that of the fields. */
static bool
run_object (HsCli *cli, HsViewParams *params, GError **error)
{
  if (cli->request->format == HS_FOR_CSV)
    params->kind = &hs_fields_view;
  return hs_cli_show (cli, params, error);
}

static bool
run_path (HsCli *cli, HsViewParams *params, GError **error)
{
  if (hs_request_has (cli->request, HS_OPTION_ALL))
    params->kind = &hs_all_paths_view;
  return hs_cli_show (cli, params, error);
}

/* The picture stands in for the text, but a script gets the data that it asked for. */
static bool
show_layout (HsCli *cli, HsViewParams *params, GError **error)
{
  const char *picture = cli->request->texts[HS_OPTION_OUTPUT];
  g_autoptr (HsDiagram) diagram =
      picture != NULL ? hs_selection_make_diagram (params->target, NULL) : NULL;

  if (picture != NULL && !hs_diagram_export (diagram, picture, error))
    return false;
  return (picture != NULL && cli->request->format == HS_FOR_TEXT) ||
         hs_cli_show (cli, params, error);
}

static bool
run_layout (HsCli *cli, HsViewParams *params, GError **error)
{
  const bool wants_all = hs_request_has (cli->request, HS_OPTION_ALL);

  if (wants_all == (cli->operand != NULL))
    return hs_usage_error (error, _ ("“layout” takes one of a class, an address and --all"));
  if (wants_all && hs_request_has (cli->request, HS_OPTION_OUTPUT))
    return hs_usage_error (error, _ ("--output draws one class or object, so not --all"));
  if (wants_all)
    params->kind = &hs_all_layouts_view;
  return show_layout (cli, params, error);
}

static bool
run_what_if (HsCli *cli, HsViewParams *params, GError **error)
{
  g_autoptr (GArray) settings = hs_what_if_list (cli->dump->heap);
  g_autofree const char **ids = g_new0 (const char *, settings->len + 1);
  uint32_t chosen = HS_NO_CHOICE;

  if (settings->len == 0)
    {
      g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                   _ ("%s: Sizes can be predicted only for a dump of a HotSpot JVM"),
                   cli->dump->heap->display_name);
      return false;
    }
  for (guint i = 0; i < settings->len; i++)
    ids[i] = g_array_index (settings, HsWhatIf, i).id;
  if (!hs_request_choose (cli->request, HS_OPTION_SETTING, ids, &chosen, error))
    return false;
  if (hs_request_has (cli->request, HS_OPTION_OUTPUT) &&
      (chosen == HS_NO_CHOICE || cli->operand == NULL))
    return hs_usage_error (error, _ ("--output needs a class and --setting"));
  if (chosen == HS_NO_CHOICE)
    return hs_cli_show (cli, params, error);

  params->choice = chosen;
  params->kind = cli->operand != NULL ? &hs_layout_view : &hs_prediction_view;
  if (cli->operand == NULL)
    return hs_cli_show (cli, params, error);
  hs_dump_unref (params->target.dump);
  params->target.dump = hs_dump_predict (
      cli->dump, &g_array_index (settings, HsWhatIf, chosen).shape, cli->progress, error);
  return params->target.dump != NULL && show_layout (cli, params, error);
}

static bool
run_cache (HsCli *cli, HsViewParams *params, GError **error)
{
  if (g_strcmp0 (cli->operand, "clear") == 0 && !hs_index_cache_clear (error))
    return false;

  const HsCacheUsage usage = hs_index_cache_usage ();
  g_autoptr (HsView) view = hs_record_new (params);
  hs_record_add (view, "folder", _ ("Folder"), hs_cell_take_text (hs_cache_folder_get_path ()));
  hs_record_add (view, "indexes", _ ("Saved indexes"), hs_cell_count (usage.count));
  hs_record_add (view, "bytes", _ ("Size"), hs_cell_size (usage.bytes));
  hs_record_add (view, "limit", _ ("Limit"), hs_cell_size (usage.limit));
  return hs_export (view, cli->request->format, HS_NO_LIMIT, cli->output, NULL, error);
}

#define OF_FILE .operands = "FILE", .n_files = 1
#define OF_OBJECT .operands = "FILE ADDRESS", .n_files = 1, .read_operand = hs_cli_find_object
#define OF_CLASSES .operands = "FILE CLASS", .n_files = 1, .read_operand = hs_cli_find_classes

#define SORTING (HS_OPTION (SORT) | HS_OPTION (REVERSE))
#define FOLDING (HS_OPTION (FOLD) | HS_OPTION (NO_FOLD))
#define ARRANGING (SORTING | HS_OPTION (FILTER) | HS_OPTION (GROUP))
#define KEY(NAME) (1U << HS_SORT_##NAME)

static const char *const class_groupings[] = { "package", "inheritance", "loader", "class", NULL };
static const char *const change_groupings[] = { "class", "package", NULL };
static const char *const object_groupings[] = { "class", NULL };

/* clang-format off */
const HsCommand hs_commands[] = {
  { .name = "summary", OF_FILE, .view = &hs_summary_view, .analyses = true,
    .summary = N_ ("What the dump is, and its totals"),
    .details = N_ ("Says which runtime wrote the dump and with what settings, whether all of it "
      "could be read, and how its bytes divide from strongly held to unreachable.") },
  { .name = "suspects", OF_FILE, .view = &hs_suspects_view,
    .summary = N_ ("Likely leaks, each with its path"),
    .details = N_ ("Names the places where memory accumulates, the classes whose instances add "
      "up, and objects such as destroyed activities that should be gone. Each comes with the "
      "path that keeps it alive. Large is not always leaked: “diff” on two dumps shows what "
      "grows.") },
  { .name = "waste", OF_FILE, .options = HS_OPTION (KIND), .view = &hs_waste_view, .run = run_waste,
    .summary = N_ ("Bytes that could be saved"),
    .details = N_ ("Lists wasted bytes by cause, largest first, with the fields that hold the "
      "offenders. The kinds are padding, duplicate-string, duplicate-array, empty-collection, "
      "spare-capacity, boxed and large-array. No byte counts twice in the totals.") },
  { .name = "diff", .operands = "OLD NEW", .n_files = 2,
    .options = ARRANGING | HS_OPTION (FAIL_OVER) | HS_OPTION (OLD_DUMP) | HS_OPTION (OLD_MAPPING),
    .groupings = change_groupings, .sorts_by_shallow = true, .refused_sort_keys = KEY (NATIVE),
    .view = &hs_changes_view, .run = run_diff,
    .summary = N_ ("What grew between two dumps"),
    .details = N_ ("Lists the classes that changed from one dump to another, largest growth in "
      "shallow size first. Classes are matched by name. The rows can be grouped by package.") },
  { .name = "histogram", OF_FILE, .options = ARRANGING | HS_OPTION (SPACE),
    .groupings = class_groupings, .sorts_by_shallow = true,
    .refused_sort_keys = KEY (RETAINED) | KEY (PADDING), .sorts_by_all = "classes",
    .view = &hs_histogram_view,
    .summary = N_ ("Classes by their own size, quickly"),
    .details = N_ ("Lists each class with the number and the shallow size of its instances, "
      "largest first. It follows no references, which makes it the quickest look at a dump. The "
      "rows can be grouped by package, inheritance or loader.") },
  { .name = "classes", OF_FILE, .options = ARRANGING | HS_OPTION (SPACE),
    .groupings = class_groupings, .view = &hs_classes_view,
    .summary = N_ ("Classes by the memory they keep alive"),
    .details = N_ ("Lists each class, largest retained size first. Shallow is the room that its "
      "instances take themselves, padding is the unused part of that, and retained adds all "
      "that only they keep alive. The rows can be grouped by package, inheritance or loader.") },
  { .name = "instances", OF_CLASSES, .options = SORTING | HS_OPTION (SPACE),
    .view = &hs_instances_view, .analyses = true,
    .summary = N_ ("The instances of a class"),
    .details = N_ ("Lists the instances of a class, largest retained size first. CLASS is a "
      "full name such as java.util.HashMap, or a simple one if no other class has it.") },
  { .name = "dominators", .operands = "FILE [ADDRESS]", .n_files = 1, .read_operand = read_node,
    .operand_is_optional = true, .options = SORTING | FOLDING | HS_OPTION (GROUP),
    .groupings = object_groupings, .view = &hs_dominators_view,
    .summary = N_ ("One level of the tree of owners"),
    .details = N_ ("Lists the top level of the dominator tree, which adds up to the whole heap, "
      "or the objects that only the one at ADDRESS keeps alive. The word “unreachable” in place "
      "of an address lists the garbage. The rows can be grouped by class. Unless told, text "
      "folds a linked list, so that its links are listed side by side.") },
  { .name = "object", OF_OBJECT, .options = HS_OPTION (SKIP), .view = &hs_object_view,
    .run = run_object,
    .summary = N_ ("One object and its fields"),
    .details = N_ ("Shows the sizes of the object at ADDRESS, the object that keeps it alive, "
      "and its fields or elements with their values.") },
  { .name = "statics", .operands = "FILE CLASS", .n_files = 1, .read_operand = hs_cli_find_class,
    .view = &hs_fields_view,
    .summary = N_ ("The static fields of a class"),
    .details = N_ ("Lists the static fields of a class with their values.") },
  { .name = "entries", OF_OBJECT, .options = HS_OPTION (SKIP), .view = &hs_entries_view,
    .summary = N_ ("What a list, set or map holds"),
    .details = N_ ("Lists the entries of the standard collection at ADDRESS in its own order, "
      "without its nodes and tables.") },
  { .name = "referrers", OF_OBJECT, .options = SORTING | HS_OPTION (GROUP),
    .groupings = object_groupings, .view = &hs_referrers_view,
    .summary = N_ ("What refers to an object"),
    .details = N_ ("Lists the objects that refer to the one at ADDRESS, each with the field "
      "that does it. The rows can be grouped by class.") },
  { .name = "path", OF_OBJECT, .options = FOLDING | HS_OPTION (ALL), .view = &hs_path_view,
    .run = run_path,
    .summary = N_ ("Why an object is alive"),
    .details = N_ ("Shows the best path from a root to the object at ADDRESS, root first: the "
      "shortest of the strongest, through a lasting holder if there is one. --all adds a path "
      "for each other holder. Unless told, text is folded, so that a collection leads straight "
      "to its entry, while JSON and CSV hold every step.") },
  { .name = "merged-paths", OF_CLASSES, .view = &hs_merged_paths_view,
    .summary = N_ ("Why a class's instances are alive"),
    .details = N_ ("Merges the paths to all instances of a class into one tree, roots first. "
      "Each row says how many instances lie behind it, and through how many objects.") },
  { .name = "freed", OF_CLASSES, .view = &hs_freed_view,
    .summary = N_ ("What dropping all instances would free"),
    .details = N_ ("Works out exactly what would be freed if every instance of a class went. "
      "That can be more than the class's retained size, which leaves out what its instances "
      "share.") },
  { .name = "layout", .operands = "FILE CLASS|ADDRESS", .n_files = 1,
    .read_operand = read_class_or_object, .operand_is_optional = true,
    .options = HS_OPTION (ALL) | HS_OPTION (OUTPUT), .view = &hs_layout_view, .run = run_layout,
    .summary = N_ ("A class or an object, byte by byte"),
    .details = N_ ("Shows where each byte of an instance goes: header, fields, gaps and "
      "padding. An address, which starts with 0x, adds that object's values. With --all, give "
      "neither.") },
  { .name = "breakdown", OF_FILE, .options = HS_OPTION (BY), .view = &hs_breakdown_view,
    .run = run_breakdown,
    .summary = N_ ("How the heap's bytes divide"),
    .details = N_ ("Splits the whole heap by use (headers, values, references, elements, gaps "
      "and padding), by how strongly it is held, or by space (.NET generation or Android heap).") },
  { .name = "what-if", .operands = "FILE [CLASS]", .n_files = 1, .read_operand = hs_cli_find_class,
    .operand_is_optional = true, .options = ARRANGING | HS_OPTION (SETTING) | HS_OPTION (OUTPUT),
    .groupings = change_groupings, .sorts_by_shallow = true, .refused_sort_keys = KEY (NATIVE),
    .arranges_with = HS_OPTION (SETTING), .view = &hs_settings_view, .run = run_what_if,
    .summary = N_ ("The size under other JVM settings"),
    .details = N_ ("Predicts the size of the heap, or of a class's instances, with compact "
      "headers, other references or another alignment. With --setting it lists the change in "
      "each class, which can be grouped by package, or shows the layout that CLASS would have.") },
  { .name = "search", .operands = "FILE TEXT", .n_files = 1, .read_operand = read_text,
    .options = SORTING, .view = &hs_search_view, .analyses = true,
    .summary = N_ ("Strings by content, objects by address"),
    .details = N_ ("Lists the strings that hold TEXT in any letter case. If TEXT is an address "
      "with its 0x, it also finds the object that covers that address.") },
  { .name = "threads", OF_FILE, .options = SORTING | HS_OPTION (FILTER),
    .refused_sort_keys = KEY (SHALLOW) | KEY (PADDING) | KEY (NATIVE), .view = &hs_threads_view,
    .summary = N_ ("Threads, their stacks and their locals"),
    .details = N_ ("Lists each thread with its stack frames, innermost first, and the objects "
      "that each frame holds, as far as the dump records them. The thread that retains most "
      "comes first. The filter matches names and frames, and --sort count goes by the "
"number of frames.") },
  { .name = "cache", .operands = "[show|clear]", .read_operand = read_cache_action,
    .operand_is_optional = true, .run = run_cache,
    .summary = N_ ("Show or clear the saved indexes"),
    .details = N_ ("The analysis of a large dump is saved, so that the next command on it "
      "answers at once. This shows where the saved indexes are and how much room they take, or "
      "removes them.") },
  { 0 },
};
/* clang-format on */
