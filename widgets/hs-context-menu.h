#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* A context menu for a widget of our own, which has at most one at a time. */

/* Opens it at @point of @owner or, if that is NULL, at the descendant @target. */
void hs_context_menu_open (GtkWidget *owner, GMenuModel *menu, GtkWidget *target,
                           const graphene_point_t *point);

/* For @owner's dispose (). */
void hs_context_menu_close (GtkWidget *owner);

/* For @owner's size_allocate (), unless it has a layout manager. */
void hs_context_menu_present (GtkWidget *owner);

bool hs_context_menu_is_key (guint key, GdkModifierType modifiers);
