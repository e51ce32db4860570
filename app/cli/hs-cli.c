#include "cli/hs-cli.h"

#include "base/hs-error.h"
#include "base/hs-units.h"
#include "cli/hs-console.h"
#include "heap/hs-type-search.h"
#include "views/hs-views.h"

#define MAX_CANDIDATES 20U

void
hs_cli_clear (HsCli *cli)
{
  g_clear_pointer (&cli->baseline, hs_dump_unref);
  g_clear_pointer (&cli->dump, hs_dump_unref);
  g_clear_pointer (&cli->progress, hs_progress_unref);
  g_clear_pointer (&cli->output, hs_output_free);
  g_free (cli->verdict);
}

static void
warn_of_ignored (const HsHeap *heap, const char *option)
{
  /* Translators: the second %s is an option, such as --mapping. */
  hs_console_warn (_ ("%s: %s has no effect on this kind of dump."), heap->display_name, option);
}

HsDump *
hs_cli_open (HsCli *cli, const char *path, const HsOpenOptions *options, GError **error)
{
  g_autoptr (HsDump) dump = hs_dump_new (path, options);

  if (hs_request_has (cli->request, HS_OPTION_NO_CACHE))
    dump->index_use = HS_INDEX_IGNORE;
  if (!hs_dump_load (dump, cli->progress, error))
    return NULL;

  const HsHeap *heap = dump->heap;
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
  return g_steal_pointer (&dump);
}

bool
hs_cli_find_object (const HsCli *cli, HsViewParams *params, GError **error)
{
  uint64_t address = 0;

  if (!hs_parse_address (cli->operand, &address))
    return hs_usage_error (error, _ ("“%s” is not an address such as 0x7c0411a28"), cli->operand);
  params->target = hs_selection_of_object (cli->dump, hs_object_at (cli->dump->heap, address));
  if (params->target.object == HS_NO_OBJECT)
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND, _ ("%s: No object starts at %s"),
                 cli->dump->heap->display_name, cli->operand);
  return params->target.object != HS_NO_OBJECT;
}

static const char *
name_at (const HsHeap *heap, const GArray *types, guint index)
{
  return hs_heap_type (heap, g_array_index (types, HsTypeId, index))->name;
}

static bool
refuse_unknown_name (const HsCli *cli, GError **error)
{
  g_auto (GStrv) names = hs_heap_suggest_names (cli->dump->heap, cli->operand, MAX_CANDIDATES);
  g_autofree char *list = g_strjoinv ("\n  ", names);
  g_autofree char *message =
      g_strdup_printf (*names == NULL ? _ ("No class is named “%s”")
                                      : _ ("No class is named “%s”. These come close:"),
                       cli->operand);

  g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND, "%s: %s%s%s", cli->dump->heap->display_name,
               message, *names == NULL ? "" : "\n  ", list);
  return false;
}

static bool
refuse_ambiguous_name (const HsCli *cli, const GArray *types, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, _ ("“%s” could be any of these classes:"), cli->operand);
  for (guint i = 0; i < MIN (types->len, MAX_CANDIDATES); i++)
    g_string_append_printf (text, "\n  %s", name_at (cli->dump->heap, types, i));
  g_set_error (error, HS_ERROR, HS_ERROR_AMBIGUOUS, "%s: %s%s", cli->dump->heap->display_name,
               text->str, types->len > MAX_CANDIDATES ? "\n  …" : "");
  return false;
}

bool
hs_cli_find_classes (const HsCli *cli, HsViewParams *params, GError **error)
{
  const HsHeap *heap = cli->dump->heap;
  const GArray *types = params->types = hs_heap_find_types (heap, cli->operand);

  if (types->len == 0)
    return refuse_unknown_name (cli, error);
  for (guint i = 1; i < types->len; i++)
    if (!g_str_equal (name_at (heap, types, i), name_at (heap, types, 0)))
      return refuse_ambiguous_name (cli, types, error);
  params->target.type = g_array_index (types, HsTypeId, 0);
  return true;
}

bool
hs_cli_find_class (const HsCli *cli, HsViewParams *params, GError **error)
{
  const HsHeap *heap = cli->dump->heap;

  if (!hs_cli_find_classes (cli, params, error))
    return false;
  for (guint i = 1; i < params->types->len; i++)
    {
      const HsTypeId other = g_array_index (params->types, HsTypeId, i);

      if (hs_heap_tally (heap, other, HS_ALL_SPACES).count >
          hs_heap_tally (heap, params->target.type, HS_ALL_SPACES).count)
        params->target.type = other;
    }
  if (params->types->len > 1)
    hs_console_warn (_ ("Several classes are named %s. This is the one with the most instances."),
                     name_at (heap, params->types, 0));
  return true;
}

bool
hs_cli_find_space (const HsCli *cli, HsSpaceId *space, GError **error)
{
  const char *wanted = cli->request->texts[HS_OPTION_SPACE];

  if (wanted == NULL)
    return true;

  const HsHeap *heap = cli->dump->heap;
  g_autoptr (GString) ids = g_string_new (NULL);
  for (guint i = 0; i < heap->spaces->len; i++)
    {
      const char *id = g_array_index (heap->spaces, HsSpace, i).id;

      if (g_ascii_strcasecmp (id, wanted) == 0)
        {
          *space = (HsSpaceId) i;
          return true;
        }
      g_string_append_printf (ids, i > 0 ? ", %s" : "%s", id);
    }
  if (hs_check_spaces (heap, error))
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND,
                 _ ("%s: No space is named “%s”. The dump has: %s"), heap->display_name, wanted,
                 ids->str);
  return false;
}

bool
hs_cli_show (HsCli *cli, HsViewParams *params, GError **error)
{
  const HsRequest *request = cli->request;
  g_autoptr (HsView) view = hs_view_open (params, cli->progress, error);

  if (view == NULL)
    return false;
  if (view->caveat != NULL)
    hs_console_warn ("%s: %s", view->heap->display_name, view->caveat);
  if (view->is_unrecorded && request->format != HS_FOR_TEXT)
    hs_console_warn ("%s: %s", view->heap->display_name, view->if_empty);
  return hs_export (view, request->format, request->limit, cli->output, cli->progress, error);
}
