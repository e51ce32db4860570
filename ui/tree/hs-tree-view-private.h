#pragma once

#include "session/hs-job.h"
#include "ui/hs-progress-view.h"
#include "ui/lists/hs-selection-actions.h"
#include "ui/tree/hs-tree-view.h"

#include <adwaita.h>

struct _HsTreeView
{
  GtkWidget parent_instance;

  GtkStack *stack;
  GtkBox *table_box;
  GtkLabel *note;
  GtkWidget *busy_sign;
  GtkSpinner *spinner;
  HsProgressView *progress_view;
  AdwStatusPage *placeholder;
  AdwStatusPage *failure;

  HsSession *session;
  HsTree *tree;
  HsTable *table;
  HsSelectionActions *actions;

  guint slow_id;
  bool is_slow; /* The work has taken long enough to say so. */

  HsJob export_job;
};
