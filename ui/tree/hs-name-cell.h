#pragma once

#include "session/hs-snapshot.h"

#include <gtk/gtk.h>

/* The first cell of a row: its indent, its expander and its text. The expander activates the
 * action "tree.toggle" with the row's position. */
#define HS_TYPE_NAME_CELL (hs_name_cell_get_type ())
G_DECLARE_FINAL_TYPE (HsNameCell, hs_name_cell, HS, NAME_CELL, GtkWidget)

GtkWidget *hs_name_cell_new (void);
void hs_name_cell_set (HsNameCell *self, const HsLine *line, uint32_t position);
