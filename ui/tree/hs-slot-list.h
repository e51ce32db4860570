#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* A list model of blank items, one for each line of a table. Cells look their line up by position,
 * so a new snapshot reuses every row widget, and with them the focus and the scroll position.
 *
 * GTK builds widgets for up to 200 rows at once, which takes longer than a frame. So a short list
 * grows in steps between frames, and emits "grown" when it has the length asked for. */
#define HS_TYPE_SLOT_LIST (hs_slot_list_get_type ())
G_DECLARE_FINAL_TYPE (HsSlotList, hs_slot_list, HS, SLOT_LIST, GObject)

HsSlotList *hs_slot_list_new (void);
void hs_slot_list_set_length (HsSlotList *self, guint length);
bool hs_slot_list_is_growing (HsSlotList *self);
