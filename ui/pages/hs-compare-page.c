#include "ui/pages/hs-compare-page.h"

#include "base/hs-units.h"
#include "ui/hs-job.h"
#include "ui/pages/hs-compare-branch.h"

#include <glib/gi18n.h>

struct _HsComparePage
{
  HsPage parent_instance;

  GtkWidget *bar;
  GtkSearchEntry *filter_entry;
  GtkToggleButton *package_button;
  GtkLabel *caption;

  HsDumpSource *baseline;
  HsBranch *first_result; /* With this baseline; NULL until it has been read. */
};

G_DEFINE_FINAL_TYPE (HsComparePage, hs_compare_page, HS_TYPE_PAGE)

static HsBranch *
hs_compare_page_make_source (HsPage *page)
{
  HsComparePage *self = HS_COMPARE_PAGE (page);
  const char *filter = gtk_editable_get_text (GTK_EDITABLE (self->filter_entry));
  const HsCompareQuery query = {
    .baseline = self->baseline,
    .earlier = self->first_result,
    .filter = *filter != '\0' ? filter : NULL,
    .by_package = gtk_toggle_button_get_active (self->package_button),
    .order = hs_page_get_sort_order (page),
  };

  gtk_widget_set_visible (self->bar, self->baseline != NULL);
  if (self->baseline == NULL)
    {
      hs_tree_view_set_placeholder (
          hs_page_get_view (page), "view-dual-symbolic", _ ("Compare Two Dumps"),
          _ ("Choose an earlier dump of the same program to see which classes have grown"),
          hs_page_new_button (_ ("Choose _Baseline…"), "win.compare"));
      return NULL;
    }
  hs_tree_view_set_placeholder (hs_page_get_view (page), "view-dual-symbolic", _ ("No Changes"),
                                query.filter != NULL
                                    ? _ ("Try a different filter")
                                    : _ ("Every class is as large as in the baseline"),
                                NULL);
  return hs_compare_source_new (hs_document_get_analysis (hs_page_get_document (page)), &query);
}

static void
hs_compare_page_show_summary (HsPage *page, const HsBranch *top)
{
  HsComparePage *self = HS_COMPARE_PAGE (page);

  gtk_widget_set_visible (GTK_WIDGET (self->caption), top != NULL);
  if (top == NULL)
    return;
  if (self->first_result == NULL)
    self->first_result = hs_branch_ref (top);

  const HsChange *whole = hs_comparison_whole (hs_compare_branch_get_comparison (top));
  g_autofree char *name = g_filename_display_basename (self->baseline->path);
  g_autofree char *size = hs_format_size_change (hs_change_delta (whole, HS_SORT_SHALLOW));
  g_autofree char *count = hs_format_count_change (hs_change_delta (whole, HS_SORT_COUNT));
  g_autofree char *text = g_strdup_printf (
      hs_compare_branch_is_baseline_complete (top)
          /* Translators: A file name, then changes such as “+1.2 MB” and “+4,000”. */
          ? _ ("Since “%s”: size %s, objects %s")
          : _ ("Since “%s”, which is incomplete: size %s, objects %s"),
      name, size, count);
  gtk_label_set_text (self->caption, text);
}

void
hs_compare_page_set_baseline (HsComparePage *self, const char *path)
{
  HsPage *page = HS_PAGE (self);
  HsOpenOptions options = hs_document_get_source (hs_page_get_document (page))->options;

  /* Names and sizes compare only if both dumps are read alike. */
  options.dump_index = 0;
  hs_tree_set_source (hs_page_get_tree (page), NULL);
  hs_clear_later (&self->first_result, hs_branch_unref);
  g_clear_pointer (&self->baseline, hs_dump_source_free);
  self->baseline = hs_dump_source_new (path, &options);
  hs_page_refresh (page);
}

static void
hs_compare_page_finalize (GObject *object)
{
  HsComparePage *self = HS_COMPARE_PAGE (object);

  hs_clear_later (&self->first_result, hs_branch_unref);
  g_clear_pointer (&self->baseline, hs_dump_source_free);

  G_OBJECT_CLASS (hs_compare_page_parent_class)->finalize (object);
}

static void
hs_compare_page_class_init (HsComparePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = hs_compare_page_finalize;
  HS_PAGE_CLASS (klass)->needs_analysis = true;
  HS_PAGE_CLASS (klass)->make_source = hs_compare_page_make_source;
  HS_PAGE_CLASS (klass)->show_summary = hs_compare_page_show_summary;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-compare-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsComparePage, bar);
  gtk_widget_class_bind_template_child (widget_class, HsComparePage, filter_entry);
  gtk_widget_class_bind_template_child (widget_class, HsComparePage, package_button);
  gtk_widget_class_bind_template_child (widget_class, HsComparePage, caption);
}

static void
hs_compare_page_init (HsComparePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_page_set_entry (HS_PAGE (self), self->filter_entry);
  g_signal_connect_swapped (self->package_button, "toggled", G_CALLBACK (hs_page_refresh), self);
}

GtkWidget *
hs_compare_page_new (HsDocument *document)
{
  static const HsColumn columns[] = {
    { "name", N_ ("Class"), NULL, HS_CELL_NAME, 0, true, 0, 0 },
    { "count_delta", N_ ("Instances"), N_ ("The change in the number of objects"),
      HS_CELL_COUNT_CHANGE, HS_FIGURE_COUNT, true, 1, 0 },
    { "shallow_delta", N_ ("Shallow"),
      N_ ("The change in the room that the objects themselves take"), HS_CELL_SIZE_CHANGE_BAR,
      HS_FIGURE_SHALLOW, true, 0, 0 },
    { "retained_delta", N_ ("Retained"), N_ ("The change in what would be freed with the objects"),
      HS_CELL_SIZE_CHANGE, HS_FIGURE_RETAINED, true, 2, 0 },
  };
  HsPage *self = g_object_new (HS_TYPE_COMPARE_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Changes"),
                  (const HsColumn *[]){ &columns[0], &columns[1], &columns[2], &columns[3], NULL },
                  "shallow_delta");
  return GTK_WIDGET (self);
}
