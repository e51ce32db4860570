#pragma once

#include "export/hs-output.h"

/* Rows of text in aligned columns. */
typedef struct HsTextGrid HsTextGrid;

/* The first @n_right columns are set right. If the first row @is_head, a column that has nothing
 * under it is left out. @indent must outlive the grid. */
HsTextGrid *hs_text_grid_new (HsOutput *output, const char *indent, uint32_t n_columns,
                              uint32_t n_right, bool is_head);

/* Takes over the next cell, row by row. It is escaped already. */
void hs_text_grid_add (HsTextGrid *grid, char *text);

/* Writes the rest, and frees @grid. */
void hs_text_grid_finish (HsTextGrid *grid);
