#pragma once

#include "ui/pages/hs-page.h"

/* How the classes have changed since a baseline dump. */
#define HS_TYPE_COMPARE_PAGE (hs_compare_page_get_type ())
G_DECLARE_FINAL_TYPE (HsComparePage, hs_compare_page, HS, COMPARE_PAGE, HsPage)

GtkWidget *hs_compare_page_new (HsDocument *document);

/* Reads the dump at @path in the background, and shows what has changed since. */
void hs_compare_page_set_baseline (HsComparePage *self, const char *path);

/* That path, or NULL. */
const char *hs_compare_page_get_baseline (HsComparePage *self);
