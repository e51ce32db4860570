#pragma once

#include "base/hs-progress.h"

#include <gtk/gtk.h>

/* The phase of some work, and a bar that follows it. A box, so either orientation will do. */
#define HS_TYPE_PROGRESS_VIEW (hs_progress_view_get_type ())
G_DECLARE_FINAL_TYPE (HsProgressView, hs_progress_view, HS, PROGRESS_VIEW, GtkBox)

/* NULL stops watching. */
void hs_progress_view_watch (HsProgressView *self, HsProgress *progress);
