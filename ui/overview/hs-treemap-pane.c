#include "ui/overview/hs-treemap-pane.h"

#include "diagram/hs-treemap.h"
#include "session/hs-job.h"
#include "ui/hs-picture.h"
#include "ui/lists/hs-selection-actions.h"
#include "widgets/hs-scene-view.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

/* Only so many steps of the way in are named above the map. */
#define MAX_TRAIL_STEPS 4U

struct _HsTreemapPane
{
  GtkWidget parent_instance;

  GtkWidget *bar;
  GtkLabel *trail;
  GtkSpinner *spinner;
  HsSceneView *view;
  GtkWidget *hint;

  HsSession *session;
  GPtrArray *outlines; /* From the whole heap inwards. The last is shown. */
  HsSelectionActions *actions;
  uint32_t menu_entry;
  HsJob job;
};

typedef struct
{
  HsKept *kept;
  HsAnalysis *analysis;
  HsOutline *outer; /* NULL for the whole heap. */
  uint32_t entry;
  HsOutline *outline;
} Request;

G_DEFINE_FINAL_TYPE (HsTreemapPane, hs_treemap_pane, GTK_TYPE_WIDGET)

static HsOutline *
get_outline (HsTreemapPane *self)
{
  return self->outlines->len > 0 ? self->outlines->pdata[self->outlines->len - 1] : NULL;
}

static void
update_actions (HsTreemapPane *self)
{
  GtkWidget *widget = GTK_WIDGET (self);

  gtk_widget_action_set_enabled (widget, "treemap.zoom-out", self->outlines->len > 1);
  gtk_widget_action_set_enabled (widget, "treemap.zoom-reset", self->outlines->len > 1);
  gtk_widget_action_set_enabled (widget, "treemap.export", self->outlines->len > 0);
  gtk_widget_action_set_enabled (widget, "treemap.copy-image", self->outlines->len > 0);
}

static void
show_outline (HsTreemapPane *self)
{
  const guint length = self->outlines->len;
  g_autoptr (GString) trail = g_string_new (length > MAX_TRAIL_STEPS ? "…" : "");

  for (guint i = length - MIN (length, MAX_TRAIL_STEPS); i < length; i++)
    g_string_append_printf (trail, "%s%s", trail->len > 0 ? " › " : "",
                            hs_outline_entry (self->outlines->pdata[i], 0)->label);
  gtk_label_set_text (self->trail, trail->str);
  gtk_spinner_stop (self->spinner);
  self->menu_entry = 0;
  hs_scene_view_show (self->view, hs_treemap_draw, get_outline (self), NULL);
  update_actions (self);
}

static bool
make_outline (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  request->outline = request->outer != NULL
                         ? hs_outline_new_within (request->outer, request->entry, progress, error)
                         : hs_outline_new (request->analysis, progress, error);
  return HS_KEEP (request, request->outline, hs_outline_unref) != NULL;
}

static void
outline_made (void *owner, void *data, const GError *error)
{
  HsTreemapPane *self = owner;
  Request *request = data;

  if (error != NULL)
    {
      gtk_spinner_stop (self->spinner);
      hs_toast (GTK_WIDGET (self), "%s", error->message);
      return;
    }
  g_ptr_array_add (self->outlines, hs_outline_ref (request->outline));
  show_outline (self);
}

static void
start (HsTreemapPane *self, HsOutline *outer, uint32_t entry)
{
  Request *request = g_new0 (Request, 1);

  request->analysis = HS_KEEP (request, hs_analysis_ref (hs_session_get_analysis (self->session)),
                               hs_analysis_unref);
  request->outer =
      HS_KEEP (request, outer != NULL ? hs_outline_ref (outer) : NULL, hs_outline_unref);
  request->entry = entry;
  gtk_spinner_start (self->spinner);
  hs_job_start (&self->job, make_outline, outline_made, request, self);
}

static void
zoom_into (HsTreemapPane *self, guint entry)
{
  if (hs_outline_can_open (get_outline (self), entry))
    start (self, get_outline (self), entry);
}

static HsSelection
selection_of (HsTreemapPane *self, const HsOutlineEntry *entry)
{
  return (HsSelection){ .dump = hs_session_get_dump (self->session),
                        .object = entry->object,
                        .type = entry->type };
}

static void
cell_activated_cb (HsTreemapPane *self, guint index)
{
  const HsOutlineEntry *entry = hs_outline_entry (get_outline (self), index);

  hs_session_select (self->session, selection_of (self, entry));
}

static void
cell_menu_cb (HsTreemapPane *self, guint index)
{
  const HsOutlineEntry *entry = hs_outline_entry (get_outline (self), index);
  GtkWidget *widget = GTK_WIDGET (self);

  self->menu_entry = index;
  gtk_widget_action_set_enabled (widget, "treemap.zoom-in",
                                 hs_outline_can_open (get_outline (self), index));
  hs_selection_actions_set (self->actions, selection_of (self, entry),
                            entry->type == HS_NO_TYPE ? entry->label : NULL, NULL);
}

static void
zoom_in_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsTreemapPane *self = HS_TREEMAP_PANE (widget);

  if (self->menu_entry != 0)
    zoom_into (self, self->menu_entry);
}

static void
zoom_out_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsTreemapPane *self = HS_TREEMAP_PANE (widget);
  const guint kept = g_str_equal (action, "treemap.zoom-reset") ? 1 : self->outlines->len - 1;

  hs_job_cancel (&self->job);
  g_ptr_array_set_size (self->outlines, (int) kept);
  show_outline (self);
}

static void
picture_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsTreemapPane *self = HS_TREEMAP_PANE (widget);
  const HsPicture picture = { .draw = hs_treemap_draw,
                              .data = hs_outline_ref (get_outline (self)),
                              .free_data = (GDestroyNotify) hs_outline_unref };

  if (g_str_equal (action, "treemap.export"))
    hs_picture_export (picture, hs_session_get_heap (self->session)->display_name, widget);
  else
    hs_picture_copy (picture, widget);
}

static void
release_outline (void *outline)
{
  hs_clear_later (&outline, hs_outline_unref);
}

static void
hs_treemap_pane_dispose (GObject *object)
{
  HsTreemapPane *self = HS_TREEMAP_PANE (object);

  hs_job_cancel (&self->job);
  g_clear_pointer (&self->actions, hs_selection_actions_free);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_TREEMAP_PANE);
  g_clear_pointer (&self->outlines, g_ptr_array_unref);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (hs_treemap_pane_parent_class)->dispose (object);
}

static void
hs_treemap_pane_class_init (HsTreemapPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_treemap_pane_dispose;
  g_type_ensure (HS_TYPE_SCENE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/example/HeapSizer/overview/hs-treemap-pane.ui");
  gtk_widget_class_bind_template_child (widget_class, HsTreemapPane, bar);
  gtk_widget_class_bind_template_child (widget_class, HsTreemapPane, trail);
  gtk_widget_class_bind_template_child (widget_class, HsTreemapPane, spinner);
  gtk_widget_class_bind_template_child (widget_class, HsTreemapPane, view);
  gtk_widget_class_bind_template_child (widget_class, HsTreemapPane, hint);
  gtk_widget_class_bind_template_callback (widget_class, cell_activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, cell_menu_cb);
  gtk_widget_class_bind_template_callback (widget_class, zoom_into);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

  gtk_widget_class_install_action (widget_class, "treemap.zoom-in", NULL, zoom_in_action);
  gtk_widget_class_install_action (widget_class, "treemap.zoom-out", NULL, zoom_out_action);
  gtk_widget_class_install_action (widget_class, "treemap.zoom-reset", NULL, zoom_out_action);
  gtk_widget_class_install_action (widget_class, "treemap.export", NULL, picture_action);
  gtk_widget_class_install_action (widget_class, "treemap.copy-image", NULL, picture_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_BackSpace, 0, "treemap.zoom-out",
                                       NULL);
}

static void
hs_treemap_pane_init (HsTreemapPane *self)
{
  self->outlines = g_ptr_array_new_with_free_func (release_outline);
  gtk_widget_init_template (GTK_WIDGET (self));
  update_actions (self);
}

GtkWidget *
hs_treemap_pane_new (HsSession *session)
{
  HsTreemapPane *self = g_object_new (HS_TYPE_TREEMAP_PANE, NULL);

  self->session = g_object_ref (session);
  self->actions = hs_selection_actions_new (GTK_WIDGET (self), "treemap", session);

  g_autoptr (GMenu) menu = g_menu_new ();
  hs_selection_actions_prepend_to_menu (self->actions, menu);
  g_menu_prepend (menu, _ ("_Zoom In"), "treemap.zoom-in");
  hs_scene_view_set_menu (self->view, G_MENU_MODEL (menu));
  start (self, NULL, 0);
  return GTK_WIDGET (self);
}
