#pragma once

#include "ui/pages/hs-page.h"

/* What keeps what alive. */
#define HS_TYPE_DOMINATORS_PAGE (hs_dominators_page_get_type ())
G_DECLARE_FINAL_TYPE (HsDominatorsPage, hs_dominators_page, HS, DOMINATORS_PAGE, HsPage)

/* Selects the row of @object, however deep it is and however many siblings come before it. */
void hs_dominators_page_reveal (HsDominatorsPage *self, HsObject object);
