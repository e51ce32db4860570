#include "cli/hs-command.h"
#include "cli/hs-layout-printer.h"
#include "diagram/hs-diagram-export.h"

#include <glib/gi18n.h>

static bool
is_fixed_size (const HsHeap *heap, HsTypeId type)
{
  return (hs_heap_type (heap, type)->flags & HS_TYPE_VARIABLE_SIZE) == 0;
}

static void
print_all (HsCli *cli)
{
  const HsHeap *heap = cli->heap;
  HsLayoutPrinter printer = hs_layout_printer_begin (cli->output, true);
  uint64_t n_layouts = 0;

  for (HsTypeId type = 0; type < hs_heap_n_types (heap) && cli->output->failure == 0; type++)
    if (is_fixed_size (heap, type) && n_layouts++ < cli->request->limit)
      hs_layout_printer_add (&printer, cli->heap, type, HS_NO_OBJECT);
  hs_layout_printer_end (&printer);
  hs_output_left_out (cli->output, n_layouts - MIN (n_layouts, cli->request->limit));
}

static bool
draw (HsCli *cli, HsTypeId type, HsObject object, const char *path, GError **error)
{
  g_autoptr (HsDiagram) diagram = object != HS_NO_OBJECT
                                      ? hs_diagram_new_for_object (cli->heap, NULL, object)
                                      : hs_diagram_new_for_type (cli->heap, NULL, type);

  return hs_diagram_export (diagram, path, error);
}

static bool
run_layout (HsCli *cli, GError **error)
{
  const bool wants_all = hs_request_has (cli->request, HS_OPTION_ALL);
  const char *picture = cli->request->texts[HS_OPTION_OUTPUT];
  HsTypeId type = HS_NO_TYPE;
  HsObject object = HS_NO_OBJECT;

  if (wants_all == (cli->operand != NULL))
    return hs_usage_error (error, _("“layout” takes one of a class, an address and --all"));
  if (wants_all && picture != NULL)
    return hs_usage_error (error, _("--output draws one class or object, so not --all"));
  if (wants_all)
    {
      print_all (cli);
      return true;
    }

  if (g_ascii_strncasecmp (cli->operand, "0x", 2) == 0 ? !hs_cli_find_object (cli, &object, error)
                                                       : !hs_cli_find_type (cli, &type, error))
    return false;
  if (picture != NULL && !draw (cli, type, object, picture, error))
    return false;

  /* The picture takes the place of the text, but a script gets the data that it asked for. */
  if (picture == NULL || cli->output->format != HS_OUTPUT_TEXT)
    {
      HsLayoutPrinter printer = hs_layout_printer_begin (cli->output, false);

      hs_layout_printer_add (&printer, cli->heap, type, object);
      hs_layout_printer_end (&printer);
    }
  return true;
}

/* clang-format off */
const HsCommand hs_layout_command = {
  "layout", "FILE CLASS|ADDRESS", 1, 2, 1, HS_OPTION (ALL) | HS_OPTION (OUTPUT),
  N_("A class or an object, byte by byte"),
  N_("Shows where each byte of an instance goes: header, fields, gaps and padding. An address, "
     "which starts with 0x, adds that object's values. With --all, give neither."),
  run_layout,
};
/* clang-format on */
