#pragma once

#include "ui/hs-job.h"
#include "ui/hs-progress-view.h"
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
  GtkPopover *menu;
  GMenu *sort_menu;

  HsDocument *document;
  HsTree *tree;
  HsTable *table;

  guint slow_id;
  bool is_slow; /* The work has taken long enough to say so. */

  HsJob export_job;
};

/* In hs-tree-view-actions.c. */
void hs_tree_view_install_actions (GtkWidgetClass *widget_class);
void hs_tree_view_show_menu (HsTreeView *self, int x, int y);
