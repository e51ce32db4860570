#pragma once

#include "session/hs-session.h"

#include <adwaita.h>

/* Asks for the JVM settings that sizes are computed from. Its responses are "apply" and "cancel".
 */
#define HS_TYPE_SHAPE_DIALOG (hs_shape_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HsShapeDialog, hs_shape_dialog, HS, SHAPE_DIALOG, AdwMessageDialog)

GtkWindow *hs_shape_dialog_new (GtkWindow *parent, HsSession *session);

/* What is to be detected is 0. */
HsShape hs_shape_dialog_get_shape (HsShapeDialog *self);
