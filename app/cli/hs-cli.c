#include "cli/hs-cli.h"

#include "base/hs-error.h"
#include "base/hs-units.h"
#include "cli/hs-console.h"
#include "formats/hs-open.h"

#include <glib/gi18n.h>

#define MAX_CANDIDATES 20U

void
hs_cli_clear (HsCli *cli)
{
  g_clear_pointer (&cli->baseline, hs_analysis_unref);
  g_clear_pointer (&cli->analysis, hs_analysis_unref);
  g_clear_pointer (&cli->heap, hs_heap_unref);
  g_clear_pointer (&cli->progress, hs_progress_unref);
  g_clear_pointer (&cli->output, hs_output_free);
}

static void
warn_of_ignored (const HsHeap *heap, const char *option)
{
  /* Translators: the second %s is an option, such as --mapping. */
  hs_console_warn (_ ("%s: %s has no effect on this kind of dump."), heap->display_name, option);
}

HsHeap *
hs_cli_open (HsCli *cli, const char *path, const HsOpenOptions *options, GError **error)
{
  HsHeap *heap = hs_heap_open (path, options, cli->progress, error);

  if (heap == NULL)
    return NULL;
  if (heap->dump_names->len > 1 &&
      (cli->request->given & (HS_OPTION (DUMP) | HS_OPTION (OLD_DUMP))) == 0)
    hs_console_warn (_ ("%s: Showing dump %u of %u. Choose another with --dump."),
                     heap->display_name, heap->dump_index + 1, heap->dump_names->len);
  if (options->mapping_path != NULL && !(heap->accepts & HS_ACCEPTS_MAPPING))
    warn_of_ignored (heap, "--mapping");
  if (options->assembly_path != NULL && !(heap->accepts & HS_ACCEPTS_ASSEMBLIES))
    warn_of_ignored (heap, "--assemblies");
  for (guint i = 0; i < heap->warnings->len; i++)
    hs_console_warn ("%s: %s", heap->display_name, (const char *) heap->warnings->pdata[i]);
  return heap;
}

HsIndexUse
hs_cli_index_use (const HsCli *cli)
{
  return hs_request_has (cli->request, HS_OPTION_NO_CACHE) ? HS_INDEX_IGNORE : HS_INDEX_USE;
}

bool
hs_cli_analyse (HsCli *cli, GError **error)
{
  cli->analysis = hs_analysis_new (cli->heap, hs_cli_index_use (cli), cli->progress, error);
  if (cli->analysis == NULL)
    g_prefix_error (error, "%s: ", cli->heap->display_name);
  return cli->analysis != NULL;
}

bool
hs_cli_find_object (const HsCli *cli, HsObject *object, GError **error)
{
  uint64_t address = 0;

  if (!hs_parse_address (cli->operand, &address))
    return hs_usage_error (error, _ ("“%s” is not an address such as 0x7c0411a28"), cli->operand);
  *object = hs_object_at (cli->heap, address);
  if (*object == HS_NO_OBJECT)
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND, _ ("%s: No object starts at %s"),
                 cli->heap->display_name, cli->operand);
  return *object != HS_NO_OBJECT;
}

static const char *
name_at (const HsHeap *heap, const GArray *types, guint index)
{
  return hs_heap_type (heap, g_array_index (types, HsTypeId, index))->name;
}

static GArray *
find_similar_types (const HsHeap *heap, const char *name)
{
  GArray *types = g_array_new (FALSE, FALSE, sizeof (HsTypeId));

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    if (strcasestr (hs_heap_type (heap, type)->name, name) != NULL)
      g_array_append_val (types, type);
  return types;
}

static void
refuse_name (const HsCli *cli, HsError code, const char *message, const GArray *candidates,
             GError **error)
{
  g_autoptr (GString) text = g_string_new (message);

  for (guint i = 0; i < MIN (candidates->len, MAX_CANDIDATES); i++)
    g_string_append_printf (text, "\n  %s", name_at (cli->heap, candidates, i));
  if (candidates->len > MAX_CANDIDATES)
    g_string_append (text, "\n  …");
  g_set_error (error, HS_ERROR, (int) code, "%s: %s", cli->heap->display_name, text->str);
}

GArray *
hs_cli_find_types (const HsCli *cli, GError **error)
{
  g_autoptr (GArray) types = hs_heap_find_types (cli->heap, cli->operand);
  g_autofree char *message = NULL;

  if (types->len == 0)
    {
      g_autoptr (GArray) similar = find_similar_types (cli->heap, cli->operand);

      message =
          similar->len == 0
              ? g_strdup_printf (_ ("No class is named “%s”"), cli->operand)
              : g_strdup_printf (_ ("No class is named “%s”. These come close:"), cli->operand);
      refuse_name (cli, HS_ERROR_NOT_FOUND, message, similar, error);
      return NULL;
    }
  for (guint i = 1; i < types->len; i++)
    if (!g_str_equal (name_at (cli->heap, types, i), name_at (cli->heap, types, 0)))
      {
        message = g_strdup_printf (_ ("“%s” could be any of these classes:"), cli->operand);
        refuse_name (cli, HS_ERROR_AMBIGUOUS, message, types, error);
        return NULL;
      }
  return g_steal_pointer (&types);
}

bool
hs_cli_find_type (const HsCli *cli, HsTypeId *type, GError **error)
{
  const HsHeap *heap = cli->heap;
  g_autoptr (GArray) types = hs_cli_find_types (cli, error);

  if (types == NULL)
    return false;
  *type = g_array_index (types, HsTypeId, 0);
  for (guint i = 1; i < types->len; i++)
    {
      const HsTypeId other = g_array_index (types, HsTypeId, i);

      if (hs_heap_tally (heap, other, HS_ALL_SPACES).count >
          hs_heap_tally (heap, *type, HS_ALL_SPACES).count)
        *type = other;
    }
  if (types->len > 1)
    hs_console_warn (_ ("Several classes are named %s. This is the one with the most instances."),
                     name_at (heap, types, 0));
  return true;
}

bool
hs_cli_check_spaces (const HsCli *cli, GError **error)
{
  if (cli->heap->spaces->len == 0)
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND,
                 _ ("%s: The dump does not say which space an object is in"),
                 cli->heap->display_name);
  return cli->heap->spaces->len > 0;
}

bool
hs_cli_find_space (const HsCli *cli, HsSpaceId *space, GError **error)
{
  const char *wanted = cli->request->texts[HS_OPTION_SPACE];
  const GArray *spaces = cli->heap->spaces;
  g_autoptr (GString) ids = g_string_new (NULL);

  *space = HS_ALL_SPACES;
  if (wanted == NULL)
    return true;
  for (guint i = 0; i < spaces->len; i++)
    {
      const char *id = g_array_index (spaces, HsSpace, i).id;

      if (g_ascii_strcasecmp (id, wanted) == 0)
        {
          *space = (HsSpaceId) i;
          return true;
        }
      g_string_append_printf (ids, i > 0 ? ", %s" : "%s", id);
    }
  if (hs_cli_check_spaces (cli, error))
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND,
                 _ ("%s: No space is named “%s”. The dump has: %s"), cli->heap->display_name,
                 wanted, ids->str);
  return false;
}

HsColumnFlags
hs_cli_omitted (const HsCli *cli)
{
  return (cli->heap != NULL && cli->heap->native.length > 0 ? 0 : HS_COLUMN_NATIVE) |
         (cli->analysis != NULL ? 0 : HS_COLUMN_RETAINED);
}

HsTable *
hs_cli_table (HsCli *cli, const HsColumn *columns, HsColumnFlags omitted)
{
  return hs_table_begin (cli->output, &(HsTableSpec){ .columns = columns,
                                                      .omitted = omitted | hs_cli_omitted (cli),
                                                      .limit = cli->request->limit });
}

const char *
hs_cli_class_of (const HsCli *cli, HsObject node)
{
  return node == HS_NODE_UNREACHABLE ? _ ("(unreachable)")
                                     : hs_heap_type_of (cli->heap, node)->name;
}
