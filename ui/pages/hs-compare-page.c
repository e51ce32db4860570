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

static GtkWidget *
new_baseline_button (void)
{
  return hs_page_new_button (_ ("Choose _Baseline…"), "win.compare");
}

static HsBranch *
hs_compare_page_make_source (HsPage *page)
{
  HsComparePage *self = HS_COMPARE_PAGE (page);
  const HsCompareQuery query = {
    .baseline = self->baseline,
    .earlier = self->first_result,
    .filter = hs_page_get_filter (page),
    .by_package = gtk_toggle_button_get_active (self->package_button),
    .order = hs_page_get_sort_order (page),
  };

  gtk_widget_set_visible (self->bar, self->baseline != NULL);
  if (self->baseline == NULL)
    {
      hs_tree_view_set_placeholder (
          hs_page_get_view (page), "view-dual-symbolic", _ ("Compare Two Dumps"),
          _ ("Choose an earlier dump of the same program to see which classes have grown"),
          new_baseline_button ());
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

  /* Until the baseline has been read, any change would start reading it again. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->filter_entry), top != NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->package_button), top != NULL);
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

const char *
hs_compare_page_get_baseline (HsComparePage *self)
{
  return self->baseline != NULL ? self->baseline->path : NULL;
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
  static const HsColumn name = { .id = "name", .title = N_ ("Class"), .sortable = true };
  static const HsColumn count = {
    .id = "count_delta",
    .title = N_ ("Instances"),
    .tooltip = N_ ("The change in the number of objects"),
    .kind = HS_CELL_COUNT_CHANGE,
    .figure = HS_FIGURE_COUNT,
    .sortable = true,
    .rank = 1,
  };
  static const HsColumn shallow = {
    .id = "shallow_delta",
    .title = N_ ("Shallow"),
    .tooltip = N_ ("The change in the room that the objects themselves take"),
    .kind = HS_CELL_SIZE_CHANGE_BAR,
    .figure = HS_FIGURE_SHALLOW,
    .sortable = true,
  };
  static const HsColumn retained = {
    .id = "retained_delta",
    .title = N_ ("Retained"),
    .tooltip = N_ ("The change in what would be freed with the objects"),
    .kind = HS_CELL_SIZE_CHANGE,
    .figure = HS_FIGURE_RETAINED,
    .sortable = true,
    .rank = 2,
  };
  HsPage *self = g_object_new (HS_TYPE_COMPARE_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Changes"),
                  (const HsColumn *[]){ &name, &count, &shallow, &retained, NULL },
                  "shallow_delta");
  hs_tree_view_set_remedy (hs_page_get_view (self), _ ("Could Not Read the Baseline"),
                           new_baseline_button ());
  return GTK_WIDGET (self);
}
