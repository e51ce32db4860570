#pragma once

#include "ui/pages/hs-page.h"

/* The bytes that could be saved, by cause. */
#define HS_TYPE_WASTE_PAGE (hs_waste_page_get_type ())
G_DECLARE_FINAL_TYPE (HsWastePage, hs_waste_page, HS, WASTE_PAGE, HsPage)

GtkWidget *hs_waste_page_new (HsDocument *document);
