#pragma once

#include "export/hs-output.h"
#include "views/hs-view.h"

/* Writes @view as HS_FOR_TEXT, HS_FOR_JSON or HS_FOR_CSV. Rows are streamed, so memory does not
 * grow with their number. @limit cuts the top level or, of a record, its list. Blocks. */
bool hs_export (HsView *view, HsMedium medium, uint64_t limit, HsOutput *output,
                HsProgress *progress, GError **error);

/* One cell of a CSV file, the same in every locale. */
void hs_cell_append_csv (HsViewCell cell, GString *out);
