#include "ui/pages/hs-threads-page.h"

#include "base/hs-units.h"
#include "ui/pages/hs-thread-branch.h"

#include <glib/gi18n.h>

struct _HsThreadsPage
{
  HsPage parent_instance;

  GtkSearchEntry *entry;
  GtkLabel *caption;
};

G_DEFINE_FINAL_TYPE (HsThreadsPage, hs_threads_page, HS_TYPE_PAGE)

static HsBranch *
hs_threads_page_make_source (HsPage *page)
{
  HsDocument *document = hs_page_get_document (page);
  const char *filter = hs_page_get_filter (page);

  hs_tree_view_set_placeholder (
      hs_page_get_view (page), "view-list-symbolic", _ ("No Threads"),
      filter != NULL ? _ ("Try a different filter") : _ ("This dump does not record any"), NULL);
  return hs_thread_source_new (hs_document_get_heap (document), hs_document_get_analysis (document),
                               filter);
}

static void
hs_threads_page_show_summary (HsPage *page, const HsBranch *top)
{
  HsThreadsPage *self = HS_THREADS_PAGE (page);
  const uint32_t n_threads = top != NULL ? top->length : 0;
  g_autofree char *count = hs_format_count (n_threads);
  g_autofree char *text = g_strdup_printf (ngettext ("%s thread", "%s threads", n_threads), count);

  gtk_label_set_text (self->caption, text);
  gtk_widget_set_visible (GTK_WIDGET (self->caption), n_threads > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->entry),
                          n_threads > 0 || hs_page_get_filter (page) != NULL);
}

static void
hs_threads_page_class_init (HsThreadsPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  HS_PAGE_CLASS (klass)->make_source = hs_threads_page_make_source;
  HS_PAGE_CLASS (klass)->show_summary = hs_threads_page_show_summary;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-threads-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsThreadsPage, entry);
  gtk_widget_class_bind_template_child (widget_class, HsThreadsPage, caption);
}

static void
hs_threads_page_init (HsThreadsPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_page_set_entry (HS_PAGE (self), self->entry);
}

GtkWidget *
hs_threads_page_new (HsDocument *document)
{
  static const HsColumn name = { .id = "name", .title = N_ ("Thread, Frame or Local") };
  static const HsColumn retained = {
    .id = "retained",
    .title = N_ ("Retained"),
    .tooltip = N_ ("What would be freed with the thread or object"),
    .kind = HS_CELL_SIZE_BAR,
    .figure = HS_FIGURE_RETAINED,
  };
  HsPage *self = g_object_new (HS_TYPE_THREADS_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Threads"), (const HsColumn *[]){ &name, &retained, NULL },
                  NULL);
  return GTK_WIDGET (self);
}
