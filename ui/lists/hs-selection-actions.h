#pragma once

#include "session/hs-session.h"

#include <gtk/gtk.h>

/* The actions that every menu about an object or a class offers: show-in-dominators,
 * show-in-classes, show-in-tree (whichever of the two suits), copy-name, copy-address, copy-value
 * and copy-path. Each is enabled only while it applies. */
#define HS_TYPE_SELECTION_ACTIONS (hs_selection_actions_get_type ())
G_DECLARE_FINAL_TYPE (HsSelectionActions, hs_selection_actions, HS, SELECTION_ACTIONS,
                      GSimpleActionGroup)

/* Gives @owner the actions, under the literal @prefix. */
HsSelectionActions *hs_selection_actions_new (GtkWidget *owner, const char *prefix,
                                              HsSession *session);

/* For @owner's dispose (). */
void hs_selection_actions_free (HsSelectionActions *self);

/* Keeps the dump of @target alive. @name is copied instead of its own, and @value if it is no
 * object. Both may be NULL. */
void hs_selection_actions_set (HsSelectionActions *self, HsSelection target, const char *name,
                               const char *value);

/* What copy-value does, for any object in that dump. */
void hs_selection_actions_copy_value_of (HsSelectionActions *self, HsObject object);

/* The items hide while their actions are disabled. */
void hs_selection_actions_prepend_to_menu (HsSelectionActions *self, GMenu *menu);
