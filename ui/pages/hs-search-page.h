#pragma once

#include "ui/pages/hs-page.h"

/* Finds objects by address and strings by content. */
#define HS_TYPE_SEARCH_PAGE (hs_search_page_get_type ())
G_DECLARE_FINAL_TYPE (HsSearchPage, hs_search_page, HS, SEARCH_PAGE, HsPage)

GtkWidget *hs_search_page_new (HsDocument *document);
