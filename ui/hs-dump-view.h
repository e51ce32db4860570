#pragma once

#include "ui/pages/hs-page.h"

/* All that a window shows of one session: a page, the inspector beside it, a banner and a status
 * line. Emits "page-changed". */
#define HS_TYPE_DUMP_VIEW (hs_dump_view_get_type ())
G_DECLARE_FINAL_TYPE (HsDumpView, hs_dump_view, HS, DUMP_VIEW, GtkBox)

HsDumpView *hs_dump_view_new (HsSession *session);

/* Ends with one that has no name. */
extern const HsPageKind hs_page_kinds[];

/* An unknown name is ignored. */
void hs_dump_view_show_page (HsDumpView *self, const char *name);
const HsPageKind *hs_dump_view_get_page_kind (HsDumpView *self);

/* The page that is shown; NULL if it is not a table. */
HsPage *hs_dump_view_get_table_page (HsDumpView *self);

void hs_dump_view_export_diagram (HsDumpView *self);

/* Moves the focus from the page to the inspector, or back. */
void hs_dump_view_switch_pane (HsDumpView *self);

/* Hides the view, and takes it out of its parent box a page at a time between frames. Destroying
 * the rows of every page at once would stall the window. */
void hs_dump_view_remove_gradually (HsDumpView *self);
