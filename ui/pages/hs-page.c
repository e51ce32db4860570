#include "ui/pages/hs-page.h"

#include <glib/gi18n.h>

typedef struct
{
  HsDocument *document;
  HsTreeView *view;
  GtkWidget *entry;
  bool is_typing;   /* The entry has text that it has not yet reported. */
  bool wants_table; /* The focus is to move there once the rows for that text have come. */
} HsPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (HsPage, hs_page, GTK_TYPE_BOX)

HsDocument *
hs_page_get_document (HsPage *self)
{
  return ((HsPagePrivate *) hs_page_get_instance_private (self))->document;
}

HsTreeView *
hs_page_get_view (HsPage *self)
{
  return ((HsPagePrivate *) hs_page_get_instance_private (self))->view;
}

HsTree *
hs_page_get_tree (HsPage *self)
{
  return hs_tree_view_get_tree (hs_page_get_view (self));
}

static HsTable *
get_table (HsPage *self)
{
  return hs_tree_view_get_table (hs_page_get_view (self));
}

const char *
hs_page_get_filter (HsPage *self)
{
  const HsPagePrivate *priv = hs_page_get_instance_private (self);
  const char *text = gtk_editable_get_text (GTK_EDITABLE (priv->entry));

  return *text != '\0' ? text : NULL;
}

HsSortOrder
hs_page_get_sort_order (HsPage *self)
{
  return hs_table_get_sort_order (get_table (self));
}

static bool
is_waiting (HsPage *self)
{
  return HS_PAGE_GET_CLASS (self)->needs_analysis &&
         hs_document_get_analysis (hs_page_get_document (self)) == NULL;
}

static void
explain_wait (HsPage *self)
{
  if (!is_waiting (self))
    return;
  if (hs_document_get_analysis_progress (hs_page_get_document (self)) != NULL)
    hs_tree_view_set_placeholder (hs_page_get_view (self), "content-loading-symbolic",
                                  _ ("Computing Retained Sizes"),
                                  _ ("This page fills in when they are known"), NULL);
  else
    hs_tree_view_set_placeholder (hs_page_get_view (self), "dialog-information-symbolic",
                                  _ ("No Retained Sizes"), _ ("This page needs them"),
                                  hs_page_new_button (_ ("_Compute"), "win.analyse"));
}

void
hs_page_refresh (HsPage *self)
{
  explain_wait (self);
  hs_tree_set_source (hs_page_get_tree (self),
                      is_waiting (self) ? NULL : HS_PAGE_GET_CLASS (self)->make_source (self));
}

GtkWidget *
hs_page_new_button (const char *label, const char *action)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", true,
                                    "action-name", action, "halign", GTK_ALIGN_CENTER, NULL);

  gtk_widget_add_css_class (button, "pill");
  return button;
}

bool
hs_page_find (HsPage *self)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);

  return priv->entry != NULL && gtk_widget_is_visible (priv->entry) &&
         gtk_widget_grab_focus (priv->entry);
}

static void
enter_table_if_wanted (HsPage *self)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);
  HsTree *tree = hs_page_get_tree (self);

  /* Until then the rows are those for earlier text. */
  if (!priv->wants_table || priv->is_typing || hs_tree_get_progress (tree) != NULL)
    return;
  priv->wants_table = false;
  if (hs_sheet_line (hs_tree_get_sheet (tree), 0) != NULL &&
      gtk_widget_get_focus_child (priv->entry) != NULL &&
      gtk_widget_grab_focus (GTK_WIDGET (get_table (self))) &&
      hs_tree_get_selected (tree) == HS_NO_LINE)
    hs_table_choose (get_table (self), 0);
}

static void
enter_table (HsPage *self)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);

  priv->wants_table = true;
  enter_table_if_wanted (self);
}

static gboolean
entry_key_pressed_cb (HsPage *self, guint key)
{
  if (key == GDK_KEY_Down)
    enter_table (self);
  return key == GDK_KEY_Down;
}

static void
entry_changed_cb (HsPage *self, GtkEditable *entry)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);

  priv->is_typing = *gtk_editable_get_text (entry) != '\0';
  priv->wants_table = false;
}

static void
search_changed_cb (HsPage *self)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);

  priv->is_typing = false;
  hs_page_refresh (self);
}

static void
stop_search_cb (GtkEditable *entry)
{
  gtk_editable_set_text (entry, "");
}

void
hs_page_set_entry (HsPage *self, GtkSearchEntry *entry)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  HsPagePrivate *priv = hs_page_get_instance_private (self);

  priv->entry = GTK_WIDGET (entry);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (entry_key_pressed_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (entry), keys);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (enter_table), self);
  g_signal_connect_swapped (entry, "search-changed", G_CALLBACK (search_changed_cb), self);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (entry_changed_cb), self);
  g_signal_connect (entry, "stop-search", G_CALLBACK (stop_search_cb), NULL);
  g_signal_connect_swapped (entry, "search-started", G_CALLBACK (hs_page_find), self);
  gtk_search_entry_set_key_capture_widget (entry, GTK_WIDGET (self));
}

static void
sheet_changed_cb (HsPage *self)
{
  const HsSheet *sheet = hs_tree_get_sheet (hs_page_get_tree (self));

  if (HS_PAGE_GET_CLASS (self)->show_summary != NULL)
    HS_PAGE_GET_CLASS (self)->show_summary (self, sheet != NULL ? sheet->top : NULL);
}

static bool
is_native (const HsColumn *column)
{
  return column == &hs_column_native || column == &hs_column_retained_native;
}

void
hs_page_set_up (HsPage *self, HsDocument *document, const char *title,
                const HsColumn *const *columns, const char *sort_column)
{
  HsPagePrivate *priv = hs_page_get_instance_private (self);
  const HsColumn *shown[HS_MAX_COLUMNS + 1] = { NULL };

  for (unsigned n_shown = 0; *columns != NULL && n_shown < HS_MAX_COLUMNS; columns++)
    if (!is_native (*columns) || hs_document_get_heap (document)->native.length > 0)
      shown[n_shown++] = *columns;

  priv->document = g_object_ref (document);
  priv->view = hs_tree_view_new (document, shown, title);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (priv->view));
  if (sort_column != NULL)
    hs_table_sort_by (get_table (self), sort_column);

  g_signal_connect_swapped (get_table (self), "sort-changed", G_CALLBACK (hs_page_refresh), self);
  g_signal_connect_object (hs_page_get_tree (self), "sheet-changed", G_CALLBACK (sheet_changed_cb),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (hs_page_get_tree (self), "state-changed",
                           G_CALLBACK (enter_table_if_wanted), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "analysis-ready", G_CALLBACK (hs_page_refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "analysis-changed", G_CALLBACK (explain_wait), self,
                           G_CONNECT_SWAPPED);
  hs_page_refresh (self);
}

static gboolean
hs_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (hs_page_get_view (HS_PAGE (widget))));
}

static void
hs_page_dispose (GObject *object)
{
  HsPagePrivate *priv = hs_page_get_instance_private (HS_PAGE (object));

  g_clear_object (&priv->document);

  G_OBJECT_CLASS (hs_page_parent_class)->dispose (object);
}

static void
hs_page_class_init (HsPageClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hs_page_dispose;
  GTK_WIDGET_CLASS (klass)->grab_focus = hs_page_grab_focus;
}

static void
hs_page_init (HsPage *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
}
