#include "ui/pages/hs-compare-page.h"

#include "session/hs-job.h"

#include <glib/gi18n.h>

struct _HsComparePage
{
  HsPage parent_instance;

  GtkWidget *package_button;
  HsView *first_result; /* With this baseline; NULL until it has been read. */
};

G_DEFINE_FINAL_TYPE (HsComparePage, hs_compare_page, HS_TYPE_PAGE)

static GtkWidget *
new_baseline_button (void)
{
  return hs_page_new_button (_ ("Choose _Baseline…"), "win.compare");
}

static bool
hs_compare_page_adjust (HsPage *page, HsViewParams *params)
{
  HsComparePage *self = HS_COMPARE_PAGE (page);
  HsDump *baseline = hs_session_get_baseline (hs_page_get_session (page));

  if (baseline == NULL)
    {
      hs_tree_view_set_placeholder (
          hs_page_get_view (page), "view-dual-symbolic", _ ("Compare Two Dumps"),
          _ ("Choose an earlier dump of the same program to see which classes have grown"),
          new_baseline_button ());
      return false;
    }
  params->baseline = hs_dump_ref (baseline);
  params->earlier = self->first_result != NULL ? hs_view_ref (self->first_result) : NULL;
  if (gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->package_button)))
    params->grouping = HS_GROUP_BY_PACKAGE;
  return true;
}

static void
snapshot_changed_cb (HsComparePage *self, HsTree *tree)
{
  const HsSnapshot *snapshot = hs_tree_get_snapshot (tree);

  gtk_widget_set_visible (GTK_WIDGET (hs_page_get_bar (HS_PAGE (self))),
                          hs_session_get_baseline (hs_page_get_session (HS_PAGE (self))) != NULL);

  /* Until the baseline has been read, any change would start reading it again. */
  gtk_widget_set_sensitive (GTK_WIDGET (hs_page_get_entry (HS_PAGE (self))), snapshot != NULL);
  gtk_widget_set_sensitive (self->package_button, snapshot != NULL);
  if (snapshot != NULL && self->first_result == NULL)
    self->first_result = hs_view_ref (snapshot->top);
}

static void
baseline_changed_cb (HsPage *page)
{
  hs_tree_set_params (hs_page_get_tree (page), NULL);
  hs_clear_later (&HS_COMPARE_PAGE (page)->first_result, hs_view_unref);
  hs_page_refresh (page);
  snapshot_changed_cb (HS_COMPARE_PAGE (page), hs_page_get_tree (page));
}

static void
hs_compare_page_constructed (GObject *object)
{
  HsPage *page = HS_PAGE (object);

  G_OBJECT_CLASS (hs_compare_page_parent_class)->constructed (object);
  hs_tree_view_set_remedy (hs_page_get_view (page), _ ("Could Not Read the Baseline"),
                           new_baseline_button ());
  g_signal_connect_object (hs_page_get_tree (page), "snapshot-changed",
                           G_CALLBACK (snapshot_changed_cb), page, G_CONNECT_SWAPPED);
  g_signal_connect_object (hs_page_get_session (page), "baseline-changed",
                           G_CALLBACK (baseline_changed_cb), page, G_CONNECT_SWAPPED);
  snapshot_changed_cb (HS_COMPARE_PAGE (page), hs_page_get_tree (page));
}

static void
hs_compare_page_finalize (GObject *object)
{
  hs_clear_later (&HS_COMPARE_PAGE (object)->first_result, hs_view_unref);

  G_OBJECT_CLASS (hs_compare_page_parent_class)->finalize (object);
}

static void
hs_compare_page_class_init (HsComparePageClass *klass)
{
  G_OBJECT_CLASS (klass)->constructed = hs_compare_page_constructed;
  G_OBJECT_CLASS (klass)->finalize = hs_compare_page_finalize;
  HS_PAGE_CLASS (klass)->adjust = hs_compare_page_adjust;
}

static void
hs_compare_page_init (HsComparePage *self)
{
  GtkBox *bar = hs_page_get_bar (HS_PAGE (self));
  GtkWidget *choose =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "document-open-symbolic", "action-name",
                    "win.compare", "tooltip-text", _ ("Choose Another Baseline"), NULL);

  self->package_button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", _ ("By _Package"),
                                       "use-underline", true, "active", true, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (choose), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Choose Another Baseline"), -1);
  gtk_box_append (bar, self->package_button);
  gtk_box_append (bar, choose);
  g_signal_connect_swapped (self->package_button, "toggled", G_CALLBACK (hs_page_refresh), self);
}
