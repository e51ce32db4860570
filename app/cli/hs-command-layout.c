#include "cli/hs-command.h"
#include "cli/hs-layout-printer.h"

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
  if (n_layouts == 0 && cli->output->format == HS_OUTPUT_TEXT)
    hs_output_line (cli->output, "%s", _ ("No class has a fixed size."));
  hs_output_left_out (cli->output, n_layouts - MIN (n_layouts, cli->request->limit));
}

static bool
run_layout (HsCli *cli, GError **error)
{
  const bool wants_all = hs_request_has (cli->request, HS_OPTION_ALL);
  HsTypeId type = HS_NO_TYPE;
  HsObject object = HS_NO_OBJECT;

  if (wants_all == (cli->operand != NULL))
    return hs_usage_error (error, _ ("“layout” takes one of a class, an address and --all"));
  if (wants_all && hs_request_has (cli->request, HS_OPTION_OUTPUT))
    return hs_usage_error (error, _ ("--output draws one class or object, so not --all"));
  if (wants_all)
    {
      print_all (cli);
      return true;
    }

  if (g_ascii_strncasecmp (cli->operand, "0x", 2) == 0 ? !hs_cli_find_object (cli, &object, error)
                                                       : !hs_cli_find_type (cli, &type, error))
    return false;
  return hs_layout_show (cli, cli->heap, type, object, error);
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
