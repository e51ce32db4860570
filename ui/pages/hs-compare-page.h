#pragma once

#include "ui/pages/hs-page.h"

/* How the classes have changed since the session's baseline. */
#define HS_TYPE_COMPARE_PAGE (hs_compare_page_get_type ())
G_DECLARE_FINAL_TYPE (HsComparePage, hs_compare_page, HS, COMPARE_PAGE, HsPage)
