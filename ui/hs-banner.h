#pragma once

#include "session/hs-session.h"

#include <adwaita.h>

/* Says why a dump's figures may be wrong: its warnings, or that its file has changed since it was
 * read. Invisible while there is nothing to say. */
#define HS_TYPE_BANNER (hs_banner_get_type ())
G_DECLARE_FINAL_TYPE (HsBanner, hs_banner, HS, BANNER, AdwBin)

GtkWidget *hs_banner_new (HsSession *session);
