#pragma once

#include "session/hs-job.h"
#include "ui/hs-dump-view.h"
#include "ui/hs-progress-view.h"
#include "ui/hs-window.h"

struct _HsWindow
{
  AdwApplicationWindow parent_instance;

  GtkStack *title_stack;
  GtkLabel *name_label;
  GtkWidget *dump_controls;
  GtkWidget *search_button;
  GtkBox *page_switcher;
  GtkMenuButton *page_button;
  GMenu *page_menu;
  AdwSplitButton *open_button;
  GtkStack *stack;
  GtkLabel *loading_label;
  HsProgressView *progress_view;
  GtkBox *dump_box;
  GtkWidget *drop_hint;

  HsSession *session; /* Both NULL while no dump is open. */
  HsDumpView *dump_view;
  HsJob load_job;
};

/* Shows the welcome page, the progress of a load, or the dump. */
void hs_window_update (HsWindow *self);

void hs_window_set_session (HsWindow *self, HsSession *session);

/* In hs-window-actions.c. */
void hs_window_add_actions (HsWindow *self);
void hs_window_update_actions (HsWindow *self);

/* In hs-window-loading.c. */
void hs_window_cancel_load (HsWindow *self);
void hs_window_accept_drops (HsWindow *self);
