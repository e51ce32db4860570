#include "ui/pages/hs-search-page.h"

#include "analysis/objects/hs-search.h"
#include "base/hs-units.h"
#include "heap/hs-object.h"
#include "ui/tree/hs-object-branch.h"

#include <glib/gi18n.h>

#define MATCHES_AT_FIRST 100

struct _HsSearchPage
{
  HsPage parent_instance;

  GtkSearchEntry *entry;
  GtkLabel *caption;
};

G_DEFINE_FINAL_TYPE (HsSearchPage, hs_search_page, HS_TYPE_PAGE)

typedef struct
{
  HsBranch branch;
  char *text;
  HsSortOrder order;
} Source;

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const Source *self = (const Source *) branch;
  g_autoptr (HsObjectList) list = hs_search (branch->heap, self->text, progress, error);
  const bool is_address = hs_search_is_for_address (self->text);

  /* The object at an address stays first. */
  if (list == NULL || (!is_address && !hs_object_list_sort (list, branch->heap, branch->analysis,
                                                            self->order, progress, error)))
    return NULL;

  /* Equal strings are common, and only their addresses tell them apart. */
  HsBranch *matches = hs_object_branch_new (
      branch, list, is_address ? HS_OBJECTS_OF_ANY_CLASS : HS_OBJECTS_OF_ONE_CLASS);
  matches->page_length = MATCHES_AT_FIRST;
  return matches;
}

static void
clear_source (HsBranch *branch)
{
  g_free (((Source *) branch)->text);
}

static HsBranch *
hs_search_page_make_source (HsPage *page)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Source),
    .open = open_source,
    .clear = clear_source,
  };
  const char *text = hs_page_get_filter (page);
  HsDocument *document = hs_page_get_document (page);
  HsHeap *heap = hs_document_get_heap (document);

  hs_tree_view_set_placeholder (
      hs_page_get_view (page), "edit-find-symbolic",
      text == NULL ? _ ("Search the Heap") : _ ("No Results Found"),
      hs_heap_has_contents (heap)
          ? _ ("Type part of a string, or an address that starts with 0x")
          : _ ("This kind of dump holds no text, so type an address that starts with 0x"),
      NULL);
  if (text == NULL)
    return NULL;

  Source *source = hs_branch_new (&funcs, heap, hs_document_get_analysis (document));
  source->text = g_strdup (text);
  source->order = hs_page_get_sort_order (page);
  return &source->branch;
}

static void
hs_search_page_show_summary (HsPage *page, const HsBranch *top)
{
  GtkLabel *caption = HS_SEARCH_PAGE (page)->caption;
  const uint32_t n_matches = top != NULL ? top->length : 0;
  g_autofree char *count = hs_format_count (n_matches);
  g_autofree char *text = g_strdup_printf (ngettext ("%s match", "%s matches", n_matches), count);

  gtk_label_set_text (caption, text);
  gtk_widget_set_visible (GTK_WIDGET (caption), n_matches > 0);
}

static void
hs_search_page_class_init (HsSearchPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  HS_PAGE_CLASS (klass)->make_source = hs_search_page_make_source;
  HS_PAGE_CLASS (klass)->show_summary = hs_search_page_show_summary;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/pages/hs-search-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsSearchPage, entry);
  gtk_widget_class_bind_template_child (widget_class, HsSearchPage, caption);
}

static void
hs_search_page_init (HsSearchPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hs_page_set_entry (HS_PAGE (self), self->entry);
}

GtkWidget *
hs_search_page_new (HsDocument *document)
{
  static const HsColumn name = { .id = "name", .title = N_ ("Object"), .width = 34 };
  HsPage *self = g_object_new (HS_TYPE_SEARCH_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Search Results"),
                  (const HsColumn *[]){ &name, &hs_column_shallow, &hs_column_retained, NULL },
                  "retained");
  return GTK_WIDGET (self);
}
