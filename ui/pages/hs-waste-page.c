#include "ui/pages/hs-waste-page.h"

#include "analysis/waste/hs-waste.h"
#include "base/hs-units.h"
#include "ui/pages/hs-waste-branch.h"

#include <glib/gi18n.h>

struct _HsWastePage
{
  HsPage parent_instance;

  GtkWidget *bar;
  GtkLabel *caption;
  GtkLabel *caveat;
};

G_DEFINE_FINAL_TYPE (HsWastePage, hs_waste_page, HS_TYPE_PAGE)

static HsBranch *
hs_waste_page_make_source (HsPage *page)
{
  hs_tree_view_set_placeholder (hs_page_get_view (page), "object-select-symbolic",
                                _ ("No Waste Found"),
                                _ ("No padding, duplicates, spare room or boxed numbers"), NULL);
  return hs_waste_source_new (hs_document_get_analysis (hs_page_get_document (page)));
}

static void
hs_waste_page_show_summary (HsPage *page, const HsBranch *top)
{
  HsWastePage *self = HS_WASTE_PAGE (page);

  gtk_widget_set_visible (self->bar, top != NULL && top->length > 0);
  if (top == NULL)
    return;

  g_autofree char *size = hs_format_size (top->whole);
  g_autofree char *share = hs_format_share (top->whole, hs_waste_whole (top->heap));
  /* Translators: A size and a percentage. */
  g_autofree char *text =
      g_strdup_printf (_ ("Up to %s could be saved, %s of the heap"), size, share);
  const char *caveat = hs_waste_branch_get_caveat (top);

  gtk_label_set_text (self->caption, text);
  gtk_label_set_text (self->caveat, caveat != NULL ? caveat : "");
  gtk_widget_set_visible (GTK_WIDGET (self->caveat), caveat != NULL);
}

static void
hs_waste_page_class_init (HsWastePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  HS_PAGE_CLASS (klass)->needs_analysis = true;
  HS_PAGE_CLASS (klass)->make_source = hs_waste_page_make_source;
  HS_PAGE_CLASS (klass)->show_summary = hs_waste_page_show_summary;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-waste-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsWastePage, bar);
  gtk_widget_class_bind_template_child (widget_class, HsWastePage, caption);
  gtk_widget_class_bind_template_child (widget_class, HsWastePage, caveat);
}

static void
hs_waste_page_init (HsWastePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
hs_waste_page_new (HsDocument *document)
{
  static const HsColumn name = { .id = "name", .title = N_ ("Cause"), .width = 30 };
  static const HsColumn count = {
    .id = "count",
    .title = N_ ("Objects"),
    .kind = HS_CELL_COUNT,
    .figure = HS_FIGURE_COUNT,
    .rank = 1,
  };
  static const HsColumn bytes = {
    .id = "bytes",
    .title = N_ ("Wasted"),
    .tooltip = N_ ("What could be saved. No byte counts twice in a total, so it can be less than "
                   "the sum of its rows."),
    .kind = HS_CELL_SIZE_BAR,
    .figure = HS_FIGURE_RETAINED,
  };
  HsPage *self = g_object_new (HS_TYPE_WASTE_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Waste"), (const HsColumn *[]){ &name, &count, &bytes, NULL },
                  NULL);
  return GTK_WIDGET (self);
}
