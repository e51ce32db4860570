#include "ui/pages/hs-page.h"

#include <glib/gi18n.h>

typedef struct
{
  const HsPageKind *kind;
  HsSession *session;
  GtkWidget *bar;
  GtkWidget *entry;
  GtkWidget *caption;
  GtkWidget *caveat;
  HsTreeView *view;
  bool is_typing;   /* The entry has text that it has not yet reported. */
  bool wants_table; /* The focus is to move there once the rows for that text have come. */
} HsPagePrivate;

G_DEFINE_TYPE_WITH_PRIVATE (HsPage, hs_page, GTK_TYPE_BOX)

enum
{
  PROP_KIND = 1,
  PROP_SESSION,
};

static HsPagePrivate *
private_of (HsPage *self)
{
  return hs_page_get_instance_private (self);
}

HsSession *
hs_page_get_session (HsPage *self)
{
  return private_of (self)->session;
}

HsTreeView *
hs_page_get_view (HsPage *self)
{
  return private_of (self)->view;
}

HsTree *
hs_page_get_tree (HsPage *self)
{
  return hs_tree_view_get_tree (hs_page_get_view (self));
}

GtkBox *
hs_page_get_bar (HsPage *self)
{
  return GTK_BOX (private_of (self)->bar);
}

GtkEditable *
hs_page_get_entry (HsPage *self)
{
  return GTK_EDITABLE (private_of (self)->entry);
}

static HsTable *
get_table (HsPage *self)
{
  return hs_tree_view_get_table (hs_page_get_view (self));
}

GtkWidget *
hs_page_new_button (const char *label, const char *action)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", true,
                                    "action-name", action, "halign", GTK_ALIGN_CENTER, NULL);

  gtk_widget_add_css_class (button, "pill");
  return button;
}

/* Returns whether the page has to wait for the analysis. */
static bool
explain_wait (HsPage *self)
{
  const HsPagePrivate *priv = private_of (self);

  if (!priv->kind->view->needs_analysis || hs_session_get_analysis (priv->session) != NULL)
    return false;
  if (hs_session_get_analysis_progress (priv->session) != NULL)
    hs_tree_view_set_placeholder (priv->view, "content-loading-symbolic",
                                  _ ("Computing Retained Sizes"),
                                  _ ("This page fills in when they are known"), NULL);
  else
    hs_tree_view_set_placeholder (priv->view, "dialog-information-symbolic",
                                  _ ("No Retained Sizes"), _ ("This page needs them"),
                                  hs_page_new_button (_ ("_Compute"), "win.analyse"));
  return true;
}

void
hs_page_refresh (HsPage *self)
{
  const HsPagePrivate *priv = private_of (self);
  const HsPageClass *klass = HS_PAGE_GET_CLASS (self);
  const char *filter = gtk_editable_get_text (GTK_EDITABLE (priv->entry));
  g_autoptr (HsViewParams) params = hs_view_params_new (
      priv->kind->view, hs_selection_of_type (hs_session_get_dump (priv->session), HS_NO_TYPE));

  params->is_interactive = params->is_folded = true;
  params->filter = *filter != '\0' ? g_strdup (filter) : NULL;
  params->order = hs_table_get_sort_order (get_table (self));

  const bool can_show =
      !explain_wait (self) && (klass->adjust == NULL || klass->adjust (self, params));
  hs_tree_set_params (hs_page_get_tree (self), can_show ? params : NULL);
}

static void
show_text (GtkWidget *label, const char *text)
{
  gtk_label_set_text (GTK_LABEL (label), text != NULL ? text : "");
  gtk_widget_set_visible (label, text != NULL);
}

static void
snapshot_changed_cb (HsPage *self)
{
  const HsPagePrivate *priv = private_of (self);
  const HsPageKind *kind = priv->kind;
  const HsSnapshot *snapshot = hs_tree_get_snapshot (hs_page_get_tree (self));
  const HsView *top = snapshot != NULL ? snapshot->top : NULL;

  show_text (priv->caption, top != NULL && top->length > 0 ? top->caption : NULL);
  show_text (priv->caveat, top != NULL ? top->caveat : NULL);
  if (top == NULL)
    return;
  if (top->is_unrecorded)
    gtk_widget_hide (priv->bar);
  hs_tree_view_set_placeholder (priv->view, kind->icon_name,
                                top->params->filter == NULL && kind->unfiltered_title != NULL
                                    ? _ (kind->unfiltered_title)
                                    : _ (kind->empty_title),
                                top->if_empty, NULL);
}

bool
hs_page_find (HsPage *self)
{
  GtkWidget *entry = private_of (self)->entry;

  return gtk_widget_is_visible (entry) && gtk_widget_grab_focus (entry);
}

static void
enter_table_if_wanted (HsPage *self)
{
  HsPagePrivate *priv = private_of (self);
  HsTree *tree = hs_page_get_tree (self);

  /* Until then the rows are those for earlier text. */
  if (!priv->wants_table || priv->is_typing || hs_tree_get_progress (tree) != NULL)
    return;
  priv->wants_table = false;
  if (hs_snapshot_line (hs_tree_get_snapshot (tree), 0) != NULL &&
      gtk_widget_get_focus_child (priv->entry) != NULL &&
      gtk_widget_grab_focus (GTK_WIDGET (get_table (self))) &&
      hs_tree_get_selected (tree) == HS_NO_LINE)
    hs_table_choose (get_table (self), 0);
}

static void
enter_table (HsPage *self)
{
  private_of (self)->wants_table = true;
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
  private_of (self)->is_typing = *gtk_editable_get_text (entry) != '\0';
  private_of (self)->wants_table = false;
}

static void
search_changed_cb (HsPage *self)
{
  private_of (self)->is_typing = false;
  hs_page_refresh (self);
}

static void
stop_search_cb (GtkEditable *entry)
{
  gtk_editable_set_text (entry, "");
}

static void
set_up_entry (HsPage *self, GtkWidget *entry, const char *hint)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  g_object_set (entry, "visible", true, "placeholder-text", hint, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_LABEL, hint, -1);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (entry_key_pressed_cb), self);
  gtk_widget_add_controller (entry, keys);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (enter_table), self);
  g_signal_connect_swapped (entry, "search-changed", G_CALLBACK (search_changed_cb), self);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (entry_changed_cb), self);
  g_signal_connect (entry, "stop-search", G_CALLBACK (stop_search_cb), NULL);
  g_signal_connect_swapped (entry, "search-started", G_CALLBACK (hs_page_find), self);
  gtk_search_entry_set_key_capture_widget (GTK_SEARCH_ENTRY (entry), GTK_WIDGET (self));
}

static GtkWidget *
add_label (void *box, bool wraps, const char *style, const char *other_style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "visible", false, "xalign", 0.0, "wrap", wraps,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, "css-classes",
                                   (const char *[]){ style, other_style, NULL }, NULL);

  gtk_box_append (box, label);
  return label;
}

static void
hs_page_constructed (GObject *object)
{
  HsPage *self = HS_PAGE (object);
  HsPagePrivate *priv = private_of (self);
  const HsPageKind *kind = priv->kind;

  G_OBJECT_CLASS (hs_page_parent_class)->constructed (object);
  if (kind->filter_hint != NULL)
    set_up_entry (self, priv->entry, _ (kind->filter_hint));
  gtk_widget_set_visible (priv->bar, kind->filter_hint != NULL || kind->get_type != NULL);
  priv->caption = kind->caption_is_count ? add_label (priv->bar, false, "dim-label", "numeric")
                                         : add_label (self, true, "heading", "page-caption");
  priv->caveat = add_label (self, true, "page-caveat", "page-caption");
  priv->view = hs_tree_view_new (priv->session, _ (kind->title),
                                 kind->sorts_by_shallow ? HS_SORT_SHALLOW : HS_SORT_RETAINED);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (priv->view));

  g_signal_connect_swapped (get_table (self), "sort-changed", G_CALLBACK (hs_page_refresh), self);
  g_signal_connect_object (hs_page_get_tree (self), "snapshot-changed",
                           G_CALLBACK (snapshot_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (hs_page_get_tree (self), "state-changed",
                           G_CALLBACK (enter_table_if_wanted), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (priv->session, "analysis-ready", G_CALLBACK (hs_page_refresh), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (priv->session, "analysis-changed", G_CALLBACK (explain_wait), self,
                           G_CONNECT_SWAPPED);
  hs_page_refresh (self);
}

static void
hs_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_KIND)
    private_of (HS_PAGE (object))->kind = g_value_get_pointer (value);
  else
    private_of (HS_PAGE (object))->session = g_value_dup_object (value);
}

static gboolean
hs_page_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (hs_page_get_view (HS_PAGE (widget))));
}

static void
hs_page_dispose (GObject *object)
{
  g_clear_object (&private_of (HS_PAGE (object))->session);

  G_OBJECT_CLASS (hs_page_parent_class)->dispose (object);
}

static void
hs_page_class_init (HsPageClass *klass)
{
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = hs_page_constructed;
  object_class->set_property = hs_page_set_property;
  object_class->dispose = hs_page_dispose;
  GTK_WIDGET_CLASS (klass)->grab_focus = hs_page_grab_focus;
  g_object_class_install_property (object_class, PROP_KIND,
                                   g_param_spec_pointer ("kind", NULL, NULL, flags));
  g_object_class_install_property (
      object_class, PROP_SESSION,
      g_param_spec_object ("session", NULL, NULL, HS_TYPE_SESSION, flags));
}

static void
hs_page_init (HsPage *self)
{
  HsPagePrivate *priv = private_of (self);

  priv->bar = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  priv->entry = g_object_new (GTK_TYPE_SEARCH_ENTRY, "hexpand", true, "visible", false, NULL);
  gtk_widget_add_css_class (priv->bar, "page-bar");
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (priv->bar), priv->entry);
  gtk_box_append (GTK_BOX (self), priv->bar);
}

GtkWidget *
hs_page_new (const HsPageKind *kind, HsSession *session)
{
  if (kind->make != NULL)
    return kind->make (session);
  return g_object_new (kind->get_type != NULL ? kind->get_type () : HS_TYPE_PAGE, "kind", kind,
                       "session", session, NULL);
}
