#pragma once

#include <adwaita.h>

/* What a window shows without a dump: how to open one, and how to take one. */
#define HS_TYPE_WELCOME_PAGE (hs_welcome_page_get_type ())
G_DECLARE_FINAL_TYPE (HsWelcomePage, hs_welcome_page, HS, WELCOME_PAGE, AdwBin)
