#pragma once

#include "ui/pages/hs-page.h"

/* All that a window shows of one document: a page, the inspector beside it, a banner and a status
 * line. Emits "page-changed". */
#define HS_TYPE_DUMP_VIEW (hs_dump_view_get_type ())
G_DECLARE_FINAL_TYPE (HsDumpView, hs_dump_view, HS, DUMP_VIEW, GtkBox)

HsDumpView *hs_dump_view_new (HsDocument *document);

/* The names are "overview", "classes", "dominators", "waste", "threads", "compare" and "search".
 * Any other is ignored. */
void hs_dump_view_show_page (HsDumpView *self, const char *name);
const char *hs_dump_view_get_page_name (HsDumpView *self);
const char *hs_dump_view_get_page_title (HsDumpView *self);

/* The page that is shown; NULL if it is not a table. */
HsPage *hs_dump_view_get_table_page (HsDumpView *self);

void hs_dump_view_compare_with (HsDumpView *self, const char *baseline_path);
void hs_dump_view_export_diagram (HsDumpView *self);

/* Moves the focus from the page to the inspector, or back. */
void hs_dump_view_switch_pane (HsDumpView *self);

/* Hides the view, and takes it out of its parent box a page at a time between frames. Destroying
 * the rows of every page at once would stall the window. */
void hs_dump_view_dismantle (HsDumpView *self);
