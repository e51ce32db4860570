#pragma once

#include "ui/pages/hs-page.h"

/* Threads, their stack frames and the objects that those hold. */
#define HS_TYPE_THREADS_PAGE (hs_threads_page_get_type ())
G_DECLARE_FINAL_TYPE (HsThreadsPage, hs_threads_page, HS, THREADS_PAGE, HsPage)

GtkWidget *hs_threads_page_new (HsDocument *document);
