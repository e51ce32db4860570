#include "ui/hs-dump-view.h"

#include "ui/hs-banner.h"
#include "ui/hs-dialogs.h"
#include "ui/hs-settings.h"
#include "ui/hs-status-bar.h"
#include "ui/inspector/hs-inspector.h"
#include "ui/overview/hs-overview-page.h"
#include "ui/pages/hs-classes-page.h"
#include "ui/pages/hs-compare-page.h"
#include "ui/pages/hs-dominators-page.h"
#include "views/hs-views.h"

#include <glib/gi18n.h>

struct _HsDumpView
{
  GtkBox parent_instance;

  GtkPaned *paned;
  GtkStack *pages;

  HsSession *session;
  GtkWidget *inspector;
  const HsPageKind *shown;
  guint removal_id;
};

G_DEFINE_FINAL_TYPE (HsDumpView, hs_dump_view, GTK_TYPE_BOX)

static guint page_changed_signal;

/* clang-format off */
const HsPageKind hs_page_kinds[] = {
  { .name = "overview", .title = N_ ("Overview"),
    .tooltip = N_ ("Leak suspects and a map of the heap"), .make = hs_overview_page_new },
  { .name = "classes", .title = N_ ("Classes"), .tooltip = N_ ("How much room each class takes"),
    .get_type = hs_classes_page_get_type, .view = &hs_histogram_view,
    .filter_hint = N_ ("Filter classes"), .icon_name = "edit-find-symbolic",
    .empty_title = N_ ("No Classes Found") },
  { .name = "dominators", .title = N_ ("Dominators"),
    .tooltip = N_ ("Which objects keep which others alive"),
    .get_type = hs_dominators_page_get_type, .view = &hs_dominators_view,
    .icon_name = "dialog-information-symbolic", .empty_title = N_ ("No Objects") },
  { .name = "waste", .title = N_ ("Waste"), .tooltip = N_ ("Memory that could be saved"),
    .view = &hs_waste_view, .icon_name = "object-select-symbolic",
    .empty_title = N_ ("No Waste Found") },
  { .name = "threads", .title = N_ ("Threads"),
    .tooltip = N_ ("Stack frames and the objects they hold"), .view = &hs_threads_view,
    .filter_hint = N_ ("Filter threads"), .caption_is_count = true,
    .icon_name = "view-list-symbolic", .empty_title = N_ ("No Threads") },
  { .name = "compare", .title = N_ ("Compare"),
    .tooltip = N_ ("What has changed since an earlier dump"), .get_type = hs_compare_page_get_type,
    .view = &hs_changes_view, .sorts_by_shallow = true, .filter_hint = N_ ("Filter classes"),
    .icon_name = "view-dual-symbolic", .empty_title = N_ ("No Changes") },
  { .name = "search", .title = N_ ("Search"), .view = &hs_search_view,
    .filter_hint = N_ ("Search for an address or text"), .caption_is_count = true,
    .icon_name = "edit-find-symbolic", .empty_title = N_ ("No Results Found"),
    .unfiltered_title = N_ ("Search the Heap") },
  { 0 },
};
/* clang-format on */

static void
focus_page (HsDumpView *self)
{
  GtkWidget *page = gtk_stack_get_visible_child (self->pages);

  if (!gtk_widget_grab_focus (page))
    gtk_widget_child_focus (page, GTK_DIR_TAB_FORWARD);
}

/* A page is made when it is first needed. */
static GtkWidget *
get_page (HsDumpView *self, const HsPageKind *kind)
{
  if (gtk_stack_get_child_by_name (self->pages, kind->name) == NULL)
    gtk_stack_add_named (self->pages, hs_page_new (kind, self->session), kind->name);
  return gtk_stack_get_child_by_name (self->pages, kind->name);
}

static const HsPageKind *
find_kind (const char *name)
{
  for (const HsPageKind *kind = hs_page_kinds; kind->name != NULL; kind++)
    if (g_str_equal (kind->name, name))
      return kind;
  return NULL;
}

static void
turn_to (HsDumpView *self, const HsPageKind *kind)
{
  gtk_stack_set_visible_child (self->pages, get_page (self, kind));
  self->shown = kind;
  g_signal_emit (self, page_changed_signal, 0);
}

void
hs_dump_view_show_page (HsDumpView *self, const char *name)
{
  const HsPageKind *kind = find_kind (name);

  if (kind == NULL)
    return;
  turn_to (self, kind);
  if (g_str_equal (name, "search"))
    hs_page_find (hs_dump_view_get_table_page (self));
  else
    focus_page (self);
}

const HsPageKind *
hs_dump_view_get_page_kind (HsDumpView *self)
{
  return self->shown;
}

HsPage *
hs_dump_view_get_table_page (HsDumpView *self)
{
  GtkWidget *page = gtk_stack_get_visible_child (self->pages);

  return HS_IS_PAGE (page) ? HS_PAGE (page) : NULL;
}

void
hs_dump_view_export_diagram (HsDumpView *self)
{
  hs_inspector_export (HS_INSPECTOR (self->inspector));
}

void
hs_dump_view_switch_pane (HsDumpView *self)
{
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->pages)) != NULL)
    hs_inspector_focus_diagram (HS_INSPECTOR (self->inspector));
  else
    focus_page (self);
}

static gboolean
remove_page_cb (void *data)
{
  HsDumpView *self = data;
  GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (self->pages));

  if (page != NULL)
    {
      gtk_stack_remove (self->pages, page);
      return G_SOURCE_CONTINUE;
    }
  self->removal_id = 0;
  gtk_box_remove (GTK_BOX (gtk_widget_get_parent (GTK_WIDGET (self))), GTK_WIDGET (self));
  return G_SOURCE_REMOVE;
}

void
hs_dump_view_remove_gradually (HsDumpView *self)
{
  g_signal_handlers_disconnect_by_data (self->session, self);
  gtk_widget_hide (GTK_WIDGET (self));
  self->removal_id = g_idle_add (remove_page_cb, self);
}

static void
show_in_dominators_cb (HsDumpView *self, HsObject object)
{
  hs_dump_view_show_page (self, "dominators");
  hs_dominators_page_reveal (HS_DOMINATORS_PAGE (hs_dump_view_get_table_page (self)), object);
}

static void
show_in_classes_cb (HsDumpView *self, HsTypeId type)
{
  hs_dump_view_show_page (self, "classes");
  hs_classes_page_reveal (HS_CLASSES_PAGE (hs_dump_view_get_table_page (self)), type);
}

static void
analysis_changed_cb (HsDumpView *self, HsSession *session)
{
  if (hs_session_get_analysis_failure (session) != NULL)
    hs_show_message (GTK_WIDGET (self), _ ("Could Not Compute Retained Sizes"),
                     hs_session_get_analysis_failure (session));
}

static void
hs_dump_view_map (GtkWidget *widget)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));
  int width = gtk_widget_get_width (GTK_WIDGET (window));
  int height;

  if (width == 0)
    gtk_window_get_default_size (window, &width, &height);
  gtk_paned_set_position (HS_DUMP_VIEW (widget)->paned,
                          (int) (width * g_settings_get_double (hs_settings_get (), "page-share")));
  GTK_WIDGET_CLASS (hs_dump_view_parent_class)->map (widget);
}

static void
hs_dump_view_unmap (GtkWidget *widget)
{
  const double width = gtk_widget_get_width (widget);
  const int position = gtk_paned_get_position (HS_DUMP_VIEW (widget)->paned);

  if (position < width)
    g_settings_set_double (hs_settings_get (), "page-share", (position + 0.5) / width);
  GTK_WIDGET_CLASS (hs_dump_view_parent_class)->unmap (widget);
}

static void
hs_dump_view_unroot (GtkWidget *widget)
{
  g_clear_handle_id (&HS_DUMP_VIEW (widget)->removal_id, g_source_remove);
  GTK_WIDGET_CLASS (hs_dump_view_parent_class)->unroot (widget);
}

static void
hs_dump_view_dispose (GObject *object)
{
  g_clear_object (&HS_DUMP_VIEW (object)->session);

  G_OBJECT_CLASS (hs_dump_view_parent_class)->dispose (object);
}

static void
hs_dump_view_class_init (HsDumpViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_dump_view_dispose;
  widget_class->map = hs_dump_view_map;
  widget_class->unmap = hs_dump_view_unmap;
  widget_class->unroot = hs_dump_view_unroot;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/hs-dump-view.ui");
  gtk_widget_class_bind_template_child (widget_class, HsDumpView, paned);
  gtk_widget_class_bind_template_child (widget_class, HsDumpView, pages);

  page_changed_signal = g_signal_new ("page-changed", HS_TYPE_DUMP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);
}

static void
hs_dump_view_init (HsDumpView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

HsDumpView *
hs_dump_view_new (HsSession *session)
{
  HsDumpView *self = g_object_new (HS_TYPE_DUMP_VIEW, NULL);

  self->session = g_object_ref (session);
  self->inspector = hs_inspector_new (session);
  gtk_paned_set_end_child (self->paned, self->inspector);
  gtk_box_append (GTK_BOX (self), hs_status_bar_new (session));
  gtk_box_prepend (GTK_BOX (self), hs_banner_new (session));
  turn_to (self, find_kind ("classes"));

  g_signal_connect_object (session, "show-in-dominators", G_CALLBACK (show_in_dominators_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "show-in-classes", G_CALLBACK (show_in_classes_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "analysis-changed", G_CALLBACK (analysis_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}
