#pragma once

#include "ui/tree/hs-column.h"
#include "ui/tree/hs-sheet.h"

/* Every line of @sheet, with its level, and exact figures that read the same in every locale.
 * @columns ends with NULL. */
GString *hs_sheet_to_csv (const HsSheet *sheet, const HsColumn *const *columns);
