#pragma once

#include "cli/hs-cli.h"

/* Prints one layout, or a list of them. */
typedef struct
{
  HsOutput *output;
  bool is_list;
  bool has_printed;
  HsTable *spans; /* In CSV, the spans of all layouts are one table. */
} HsLayoutPrinter;

HsLayoutPrinter hs_layout_printer_begin (HsOutput *output, bool is_list);

/* The layout of @object or, if that is HS_NO_OBJECT, of @type. */
void hs_layout_printer_add (HsLayoutPrinter *printer, const HsHeap *heap, HsTypeId type,
                            HsObject object);
void hs_layout_printer_end (HsLayoutPrinter *printer);

/* Prints one layout of @heap in the same way, or draws it into the file that --output names. */
bool hs_layout_show (HsCli *cli, const HsHeap *heap, HsTypeId type, HsObject object,
                     GError **error);
