#pragma once

#include "ui/hs-document.h"
#include "ui/listing/hs-listing.h"

#include <gtk/gtk.h>

/* Shows a listing a page at a time, each read by a worker. */
#define HS_TYPE_LISTING_VIEW (hs_listing_view_get_type ())
G_DECLARE_FINAL_TYPE (HsListingView, hs_listing_view, HS, LISTING_VIEW, GtkWidget)

/* @header and @footer scroll with the rows, and stay the caller's to show and hide. */
void hs_listing_view_set_up (HsListingView *self, HsDocument *document, GtkWidget *header,
                             GtkWidget *footer);

/* Lists the document's selection. Asking for the same again keeps the page. */
void hs_listing_view_show (HsListingView *self, const HsListingKind *kind);
