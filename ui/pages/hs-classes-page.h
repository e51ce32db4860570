#pragma once

#include "ui/pages/hs-page.h"

/* Every class, grouped and filtered, with its instances. */
#define HS_TYPE_CLASSES_PAGE (hs_classes_page_get_type ())
G_DECLARE_FINAL_TYPE (HsClassesPage, hs_classes_page, HS, CLASSES_PAGE, HsPage)

/* Selects the row of @type, and drops any filter that would hide it. */
void hs_classes_page_reveal (HsClassesPage *self, HsTypeId type);
