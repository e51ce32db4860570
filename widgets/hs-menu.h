#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Appends an item whose label is not ours, such as a file's name, and so has no mnemonic. */
void hs_menu_append_plain (GMenu *menu, const char *label, const char *action, GVariant *target);

/* Opens the menu for what is at @point of @owner or, if that is NULL, for what has the focus.
 * Returns whether there is one. */
typedef bool (*HsContextMenuFunc) (GtkWidget *owner, const graphene_point_t *point);

/* Calls @open on a secondary click, a long press, Shift+F10 and the Menu key. */
void hs_context_menu_attach (GtkWidget *owner, HsContextMenuFunc open);

/* Opens @menu at @point of @owner or, if that is NULL, under the descendant @target. A widget has
 * at most one at a time. */
void hs_context_menu_open (GtkWidget *owner, GMenuModel *menu, GtkWidget *target,
                           const graphene_point_t *point);

/* For @owner's dispose (). */
void hs_context_menu_close (GtkWidget *owner);

/* For @owner's size_allocate (), unless it has a layout manager. */
void hs_context_menu_present (GtkWidget *owner);
