#include "ui/inspector/hs-inspector.h"

#include "base/hs-units.h"
#include "diagram/hs-diagram-export.h"
#include "heap/hs-describe.h"
#include "heap/hs-type-name.h"
#include "session/hs-job.h"
#include "ui/hs-picture.h"
#include "ui/inspector/hs-inspector-tabs.h"
#include "ui/lists/hs-selection-actions.h"
#include "widgets/hs-layout-view.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

/* Until the user moves the divider, the diagram gets the height it needs, up to this share and as
 * long as the tabs keep room for a few rows. */
#define MAX_DIAGRAM_SHARE 0.66
#define LEAST_TABS_HEIGHT 190

/* A longer name is shown without its packages. */
#define LONG_TITLE_CHARS 34
#define MAX_TITLE_CHARS 500

struct _HsInspector
{
  GtkWidget parent_instance;

  GtkWidget *header;
  GtkLabel *title;
  GtkLabel *summary;
  GtkLabel *origin;
  GtkWidget *locate;
  GtkPaned *paned;
  HsLayoutView *layout_view;
  GMenu *menu;

  HsSession *session;
  HsSelectionActions *actions;
  HsSelection shown; /* The diagram's, which may lag behind the session's. */
  HsJob job;
  bool is_allocating;
  bool is_divider_moved;
};

typedef struct
{
  HsKept *kept;
  HsSelection selection;
  HsDiagram *diagram;
} Request;

G_DEFINE_FINAL_TYPE (HsInspector, hs_inspector, GTK_TYPE_WIDGET)

static const char *
explain_confidence (HsConfidence confidence)
{
  if (confidence == HS_CONFIDENCE_READ)
    return _ ("Read: the dump itself records the size and every offset.");
  if (confidence == HS_CONFIDENCE_CONFIRMED)
    return _ (
        "Confirmed: the dump has no offsets, so they are computed by the runtime’s own rules. "
        "The resulting size agrees with the addresses or sizes in the dump.");
  return _ ("Estimated: the dump cannot confirm this layout. The note under the diagram says why.");
}

static void
show_captions (HsInspector *self, const HsDiagram *diagram)
{
  g_autofree char *title = hs_text_decode (
      (const uint8_t *) diagram->title, strlen (diagram->title), HS_ENCODING_UTF8, MAX_TITLE_CHARS);
  const bool is_long = g_utf8_strlen (title, -1) > LONG_TITLE_CHARS;
  g_autofree char *short_title = self->shown.object != HS_NO_OBJECT
                                     ? hs_describe_kind (self->shown.dump->heap, self->shown.object)
                                     : hs_type_name_simple (title);
  g_autofree char *facts = hs_bind_sizes (diagram->summary);
  g_autofree char *summary =
      g_markup_printf_escaped ("%s · <span weight=\"%s\">%s</span>", facts,
                               diagram->confidence == HS_CONFIDENCE_ESTIMATED ? "bold" : "normal",
                               hs_confidence_label (diagram->confidence));
  g_autofree char *explanation =
      g_strconcat (explain_confidence (diagram->confidence), " ",
                   _ ("What something retains is the memory that would be freed with it."), NULL);
  g_autofree char *origin =
      g_strdup_printf (_ ("In the baseline, “%s”"), self->shown.dump->heap->display_name);

  gtk_label_set_text (self->title, is_long ? short_title : title);
  gtk_label_set_ellipsize (self->title, is_long ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_START);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->title), title);
  gtk_label_set_text (self->origin, origin);
  gtk_widget_set_visible (GTK_WIDGET (self->origin),
                          self->shown.dump != hs_session_get_dump (self->session));
  gtk_label_set_markup (self->summary, summary);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->summary), explanation);
}

static void
update_actions (HsInspector *self)
{
  const char *label =
      self->shown.object != HS_NO_OBJECT ? _ ("Show in Dominator Tree") : _ ("Show in Class Tree");

  gtk_widget_set_sensitive (self->header, self->shown.type != HS_NO_TYPE);
  hs_selection_actions_set (self->actions, self->shown, NULL, NULL);
  gtk_widget_set_tooltip_text (self->locate, label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->locate), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  label, -1);
}

static bool
make_diagram (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  request->diagram =
      HS_KEEP (request,
               hs_selection_make_diagram (request->selection,
                                          hs_dump_get_analysis (request->selection.dump)),
               hs_diagram_unref);
  return true;
}

static void
diagram_made (void *owner, void *data, const GError *error)
{
  HsInspector *self = owner;
  const Request *request = data;

  self->shown = request->selection;
  hs_layout_view_set_diagram (self->layout_view, request->diagram);
  show_captions (self, request->diagram);
  update_actions (self);
}

static void
follow_selection (HsInspector *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);

  if (selection.type == HS_NO_TYPE)
    return;

  Request *request = g_new0 (Request, 1);
  request->selection = selection;
  HS_KEEP (request, hs_dump_ref (selection.dump), hs_dump_unref);
  hs_job_start (&self->job, make_diagram, diagram_made, request, self);
}

static void
object_activated_cb (HsInspector *self, guint object)
{
  hs_session_select (self->session, hs_selection_of_object (self->shown.dump, object));
}

static HsPicture
get_picture (HsInspector *self)
{
  return (HsPicture){ .draw = hs_diagram_draw,
                      .data = hs_diagram_ref (hs_layout_view_get_diagram (self->layout_view)),
                      .free_data = (GDestroyNotify) hs_diagram_unref };
}

static void
copy_image (HsInspector *self)
{
  hs_picture_copy (get_picture (self), GTK_WIDGET (self));
}

static void
copy_text (HsInspector *self)
{
  g_autofree char *text = hs_diagram_to_text (hs_layout_view_get_diagram (self->layout_view));

  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), text);
  hs_toast (GTK_WIDGET (self), "%s", _ ("Text copied"));
}

/* Each either runs a function, or zooms. */
static const struct
{
  const char *name;
  void (*run) (HsInspector *self);
  int zoom_steps;
} actions[] = {
  { .name = "inspector.export", .run = hs_inspector_export },
  { .name = "inspector.copy-image", .run = copy_image },
  { .name = "inspector.copy-text", .run = copy_text },
  { .name = "inspector.zoom-in", .zoom_steps = 1 },
  { .name = "inspector.zoom-out", .zoom_steps = -1 },
  { .name = "inspector.zoom-reset" },
};

static void
run_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);

  for (size_t i = 0; i < G_N_ELEMENTS (actions) && self->shown.type != HS_NO_TYPE; i++)
    if (g_str_equal (actions[i].name, name) && actions[i].run != NULL)
      actions[i].run (self);
    else if (g_str_equal (actions[i].name, name))
      hs_layout_view_zoom (self->layout_view, actions[i].zoom_steps);
}

static void
position_changed_cb (HsInspector *self)
{
  self->is_divider_moved |= !self->is_allocating && gtk_widget_get_mapped (GTK_WIDGET (self));
}

static void
hs_inspector_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                      int *natural, int *minimum_baseline, int *natural_baseline)
{
  HsInspector *self = HS_INSPECTOR (widget);
  int header;
  int paned;

  gtk_widget_measure (self->header, orientation, -1, &header, NULL, NULL, NULL);
  gtk_widget_measure (GTK_WIDGET (self->paned), orientation, -1, &paned, NULL, NULL, NULL);
  *minimum = *natural =
      orientation == GTK_ORIENTATION_VERTICAL ? header + paned : MAX (header, paned);
}

static void
hs_inspector_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  HsInspector *self = HS_INSPECTOR (widget);
  GtkWidget *paned = GTK_WIDGET (self->paned);
  int header;
  int diagram;
  int least;

  gtk_widget_measure (self->header, GTK_ORIENTATION_VERTICAL, width, &header, NULL, NULL, NULL);
  gtk_widget_allocate (self->header, width, header, -1, NULL);

  const int most =
      MIN ((int) ((height - header) * MAX_DIAGRAM_SHARE), height - header - LEAST_TABS_HEIGHT);
  self->is_allocating = true;
  gtk_widget_measure (GTK_WIDGET (self->layout_view), GTK_ORIENTATION_VERTICAL, width, NULL,
                      &diagram, NULL, NULL);
  if (!self->is_divider_moved)
    gtk_paned_set_position (self->paned, MIN (diagram, MAX (0, most)));
  gtk_widget_measure (paned, GTK_ORIENTATION_VERTICAL, width, &least, NULL, NULL, NULL);
  gtk_widget_size_allocate (
      paned,
      &(GtkAllocation){ .y = header, .width = width, .height = MAX (least, height - header) }, -1);
  self->is_allocating = false;
}

static void
hs_inspector_dispose (GObject *object)
{
  HsInspector *self = HS_INSPECTOR (object);

  hs_job_cancel (&self->job);
  g_clear_pointer (&self->actions, hs_selection_actions_free);
  if (self->session != NULL)
    g_signal_handlers_disconnect_by_data (self->session, self);
  g_clear_object (&self->session);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_INSPECTOR);
  G_OBJECT_CLASS (hs_inspector_parent_class)->dispose (object);
}

static void
hs_inspector_class_init (HsInspectorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_inspector_dispose;
  widget_class->measure = hs_inspector_measure;
  widget_class->size_allocate = hs_inspector_size_allocate;
  g_type_ensure (HS_TYPE_LAYOUT_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/inspector/hs-inspector.ui");
  gtk_widget_class_bind_template_child (widget_class, HsInspector, header);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, title);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, summary);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, origin);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, locate);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, paned);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, layout_view);
  gtk_widget_class_bind_template_child (widget_class, HsInspector, menu);
  gtk_widget_class_bind_template_callback (widget_class, object_activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, position_changed_cb);
  gtk_widget_class_set_css_name (widget_class, "inspector");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, run_action);
}

static void
hs_inspector_init (HsInspector *self)
{
  self->shown = HS_NO_SELECTION;
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
hs_inspector_new (HsSession *session)
{
  HsInspector *self = g_object_new (HS_TYPE_INSPECTOR, NULL);

  self->session = g_object_ref (session);
  self->actions = hs_selection_actions_new (GTK_WIDGET (self), "inspector", session);
  hs_selection_actions_prepend_to_menu (self->actions, self->menu);
  g_signal_connect_object (self->layout_view, "copy-value",
                           G_CALLBACK (hs_selection_actions_copy_value_of), self->actions,
                           G_CONNECT_SWAPPED);
  gtk_paned_set_end_child (self->paned, hs_inspector_tabs_new (session));
  g_signal_connect_swapped (session, "selection-changed", G_CALLBACK (follow_selection), self);
  g_signal_connect_swapped (session, "analysis-ready", G_CALLBACK (follow_selection), self);
  update_actions (self);
  follow_selection (self);
  return GTK_WIDGET (self);
}

void
hs_inspector_export (HsInspector *self)
{
  g_return_if_fail (HS_IS_INSPECTOR (self));

  if (self->shown.type != HS_NO_TYPE)
    hs_picture_export (get_picture (self),
                       hs_heap_type (self->shown.dump->heap, self->shown.type)->simple_name,
                       GTK_WIDGET (self));
}

void
hs_inspector_focus_diagram (HsInspector *self)
{
  gtk_widget_child_focus (GTK_WIDGET (self->layout_view), GTK_DIR_TAB_FORWARD);
}
