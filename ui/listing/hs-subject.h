#pragma once

#include "ui/hs-document.h"

#include <gtk/gtk.h>

/* What a widget's menu is about, as the actions that every such menu offers: show-in-dominators,
 * show-in-classes, show-in-tree (whichever of the two suits), copy-name, copy-address, copy-value
 * and copy-path. Each is enabled only while it applies. */
#define HS_TYPE_SUBJECT (hs_subject_get_type ())
G_DECLARE_FINAL_TYPE (HsSubject, hs_subject, HS, SUBJECT, GSimpleActionGroup)

/* Gives @owner the actions, under the literal @prefix. */
HsSubject *hs_subject_new (GtkWidget *owner, const char *prefix, HsDocument *document);

/* For @owner's dispose (). */
void hs_subject_free (HsSubject *self);

/* @name and @value are copied in place of @target's own, and may be NULL. Of an object, the value
 * is always its whole one. */
void hs_subject_set (HsSubject *self, HsSelection target, const char *name, const char *value);

/* What copy-value does, for any object. */
void hs_subject_copy_value_of (HsSubject *self, HsObject object);

/* The items hide while their actions are disabled. */
void hs_subject_prepend_to_menu (HsSubject *self, GMenu *menu);
