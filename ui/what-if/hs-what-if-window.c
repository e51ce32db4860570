#include "ui/what-if/hs-what-if-window.h"

#include "analysis/classes/hs-largest-class.h"
#include "diagram/hs-diagram-pair.h"
#include "formats/hs-what-if.h"
#include "ui/hs-picture.h"
#include "ui/lists/hs-link-list.h"
#include "ui/lists/hs-selection-actions.h"
#include "views/hs-views.h"
#include "widgets/hs-layout-view.h"

#include <glib/gi18n.h>

#define WINDOW_KEY "hs-what-if-window"

#define MAX_CHANGES 50U

#define SIDEBAR_WIDTH 290
#define LEAST_DIAGRAMS_WIDTH 565

struct _HsWhatIfWindow
{
  AdwWindow parent_instance;

  GtkDropDown *choice;
  GtkSpinner *spinner;
  GtkLabel *verdict;
  GtkLabel *conditions;
  GtkWidget *body;
  GtkWidget *sidebar_scroller;
  GtkBox *sidebar;
  GtkLabel *class_label;
  GtkLabel *today_heading;
  GtkLabel *other_heading;
  HsLayoutView *today_view;
  HsLayoutView *other_view;
  GtkWidget *changes;

  HsSelectionActions *actions;
  HsSession *session;
  GArray *choices; /* HsWhatIf */
  HsDump *other;   /* NULL while it is being read. */
  HsTypeId first_change;
  HsJob reading;
  HsJob drawing;
};

/* The same thing today and in the prediction. */
typedef struct
{
  HsKept *kept;
  HsSelection selections[2];
  HsDiagram *diagrams[2];
} Request;

G_DEFINE_FINAL_TYPE (HsWhatIfWindow, hs_what_if_window, ADW_TYPE_WINDOW)

static const HsWhatIf *
get_choice (HsWhatIfWindow *self)
{
  return &g_array_index (self->choices, HsWhatIf, gtk_drop_down_get_selected (self->choice));
}

static bool
make_diagrams (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  for (size_t i = 0; i < G_N_ELEMENTS (request->diagrams); i++)
    request->diagrams[i] = HS_KEEP (
        request, hs_selection_make_diagram (request->selections[i], NULL), hs_diagram_unref);
  return true;
}

static void
allow_export (HsWhatIfWindow *self, bool allowed)
{
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "what-if.export", allowed);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "what-if.export-both", allowed);
}

static void
show_diagram (HsLayoutView *view, GtkLabel *heading, const char *label, HsDiagram *diagram)
{
  g_autofree char *bytes = hs_describe_bytes (diagram->size);
  g_autofree char *text = g_strconcat (bytes, " · ", label, NULL);

  gtk_label_set_text (heading, text);
  hs_layout_view_set_diagram (view, diagram);
}

static void
diagrams_made (void *owner, void *data, const GError *error)
{
  HsWhatIfWindow *self = owner;
  const Request *request = data;

  gtk_label_set_text (self->class_label, request->diagrams[0]->title);
  show_diagram (self->today_view, self->today_heading, _ ("Today"), request->diagrams[0]);
  show_diagram (self->other_view, self->other_heading, get_choice (self)->label,
                request->diagrams[1]);
  allow_export (self, true);
}

/* Only the main dump is predicted, so one of its classes stands in for what is in the baseline. */
static HsSelection
choose_subject (HsWhatIfWindow *self)
{
  const HsSelection selection = hs_session_get_selection (self->session);
  HsDump *dump = hs_session_get_dump (self->session);

  if (selection.dump == dump)
    return selection;

  g_autoptr (GArray) namesakes =
      hs_heap_find_types (dump->heap, hs_heap_type (selection.dump->heap, selection.type)->name);
  const HsTypeId type =
      namesakes->len > 0 ? g_array_index (namesakes, HsTypeId, 0) : self->first_change;
  return hs_selection_of_type (dump,
                               type != HS_NO_TYPE ? type : hs_largest_class (dump->heap, NULL));
}

static void
follow_selection (HsWhatIfWindow *self)
{
  const HsSelection selection = self->other != NULL ? choose_subject (self) : HS_NO_SELECTION;

  if (selection.type == HS_NO_TYPE)
    return;

  Request *request = g_new0 (Request, 1);
  request->selections[0] = request->selections[1] = selection;
  request->selections[1].dump = HS_KEEP (request, hs_dump_ref (self->other), hs_dump_unref);
  HS_KEEP (request, hs_dump_ref (selection.dump), hs_dump_unref);
  hs_selection_actions_set (self->actions, selection, NULL, NULL);
  hs_job_start (&self->drawing, make_diagrams, diagrams_made, request, self);
}

static void
other_read (void *owner, HsRowBatch *changes, const GError *error)
{
  HsWhatIfWindow *self = owner;

  gtk_spinner_stop (self->spinner);
  gtk_label_set_text (self->verdict, error != NULL ? error->message : changes->view->caption);
  if (error != NULL)
    return;
  self->other = hs_dump_ref (changes->view->dump);
  self->first_change = ((const HsRow *) changes->rows->pdata[0])->target.type;
  hs_link_list_set_rows (HS_LINK_LIST (self->changes), changes);
  gtk_widget_show (self->changes);
  gtk_widget_set_sensitive (self->body, TRUE);
  follow_selection (self);
}

static void
follow_choice (HsWhatIfWindow *self)
{
  g_autoptr (HsViewParams) params = hs_view_params_new (
      &hs_prediction_view, hs_selection_of_type (hs_session_get_dump (self->session), HS_NO_TYPE));
  const HsWhatIf *choice = get_choice (self);
  g_autofree char *conditions = g_markup_printf_escaped (
      "<tt>%s</tt>\u2003%s", choice->flag, choice->assumption != NULL ? choice->assumption : "");

  hs_job_cancel (&self->drawing);
  hs_clear_later (&self->other, hs_dump_unref);
  gtk_label_set_text (self->verdict, _ ("Laying out every object again…"));
  gtk_label_set_markup (self->conditions, conditions);
  gtk_widget_set_sensitive (self->body, FALSE);
  allow_export (self, false);
  gtk_spinner_start (self->spinner);
  params->is_interactive = true;
  params->choice = gtk_drop_down_get_selected (self->choice);
  params->order.key = HS_SORT_SHALLOW;
  hs_job_read_list (&self->reading, &(HsListPage){ .params = params, .n_rows = MAX_CHANGES },
                    other_read, self);
}

static void
object_activated_cb (HsWhatIfWindow *self, guint object)
{
  hs_session_select_object (self->session, object);
}

static void
export_picture (HsWhatIfWindow *self, HsPicture picture)
{
  g_autofree char *name =
      g_strconcat (get_choice (self)->id, " ", gtk_label_get_text (self->class_label), NULL);

  hs_picture_export (picture, name, self->body);
}

static void
export_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsWhatIfWindow *self = HS_WHAT_IF_WINDOW (widget);
  HsDiagram *diagram = hs_diagram_ref (hs_layout_view_get_diagram (self->other_view));

  export_picture (self, (HsPicture){ .draw = hs_diagram_draw,
                                     .data = diagram,
                                     .free_data = (GDestroyNotify) hs_diagram_unref });
}

static void
export_both_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsWhatIfWindow *self = HS_WHAT_IF_WINDOW (widget);
  HsDiagramPair *pair =
      hs_diagram_pair_new (hs_layout_view_get_diagram (self->today_view), _ ("Today"),
                           hs_layout_view_get_diagram (self->other_view), get_choice (self)->label);

  export_picture (self, (HsPicture){ .draw = hs_diagram_pair_draw,
                                     .data = pair,
                                     .free_data = (GDestroyNotify) hs_diagram_pair_free });
}

static void
hs_what_if_window_dispose (GObject *object)
{
  HsWhatIfWindow *self = HS_WHAT_IF_WINDOW (object);

  g_clear_pointer (&self->actions, hs_selection_actions_free);
  hs_job_cancel (&self->reading);
  hs_job_cancel (&self->drawing);
  hs_clear_later (&self->other, hs_dump_unref);
  if (self->session != NULL)
    {
      g_signal_handlers_disconnect_by_data (self->choice, self);
      g_signal_handlers_disconnect_by_data (self->session, self);
      g_object_set_data (G_OBJECT (self->session), WINDOW_KEY, NULL);
    }
  g_clear_object (&self->session);
  g_clear_pointer (&self->choices, g_array_unref);
  G_OBJECT_CLASS (hs_what_if_window_parent_class)->dispose (object);
}

static void
hs_what_if_window_class_init (HsWhatIfWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_what_if_window_dispose;
  g_type_ensure (HS_TYPE_LAYOUT_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/example/HeapSizer/what-if/hs-what-if-window.ui");
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, choice);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, spinner);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, verdict);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, conditions);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, body);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, sidebar_scroller);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, class_label);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, today_heading);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, other_heading);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, today_view);
  gtk_widget_class_bind_template_child (widget_class, HsWhatIfWindow, other_view);
  gtk_widget_class_bind_template_callback (widget_class, object_activated_cb);
  gtk_widget_class_install_action (widget_class, "what-if.export", NULL, export_action);
  gtk_widget_class_install_action (widget_class, "what-if.export-both", NULL, export_both_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_e, GDK_CONTROL_MASK,
                                       "what-if.export-both", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
hs_what_if_window_init (HsWhatIfWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));

  /* The focus goes to a button inside the drop-down, which GTK 4.8 does not name. */
  gtk_accessible_update_property (
      GTK_ACCESSIBLE (gtk_widget_get_first_child (GTK_WIDGET (self->choice))),
      GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("JVM Setting"), -1);
}

bool
hs_what_if_is_available (HsSession *session)
{
  g_autoptr (GArray) choices = hs_what_if_list (hs_session_get_heap (session));

  return choices->len > 0;
}

static HsWhatIfWindow *
window_new (HsSession *session, GtkWindow *parent)
{
  HsWhatIfWindow *self = g_object_new (HS_TYPE_WHAT_IF_WINDOW, "transient-for", parent,
                                       "application", gtk_window_get_application (parent), NULL);
  const int width = CLAMP (gtk_widget_get_width (GTK_WIDGET (parent)), 780, 1240);
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);

  self->session = g_object_ref (session);
  self->choices = hs_what_if_list (hs_session_get_heap (session));
  self->changes = hs_link_list_new (session);
  gtk_box_append (self->sidebar, self->changes);
  gtk_widget_hide (self->changes);
  self->actions = hs_selection_actions_new (self->body, "diagram", session);
  g_signal_connect_object (self->today_view, "copy-value",
                           G_CALLBACK (hs_selection_actions_copy_value_of), self->actions,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->other_view, "copy-value",
                           G_CALLBACK (hs_selection_actions_copy_value_of), self->actions,
                           G_CONNECT_SWAPPED);
  for (guint i = 0; i < self->choices->len; i++)
    gtk_string_list_append (labels, g_array_index (self->choices, HsWhatIf, i).label);
  gtk_drop_down_set_model (self->choice, G_LIST_MODEL (labels));
  gtk_window_set_default_size (GTK_WINDOW (self), width,
                               CLAMP (gtk_widget_get_height (GTK_WIDGET (parent)), 480, 680));

  gtk_widget_set_size_request (self->sidebar_scroller,
                               MIN (width - LEAST_DIAGRAMS_WIDTH, SIDEBAR_WIDTH), -1);
  g_signal_connect_swapped (self->choice, "notify::selected", G_CALLBACK (follow_choice), self);
  g_signal_connect_swapped (session, "selection-changed", G_CALLBACK (follow_selection), self);
  follow_choice (self);
  return self;
}

GtkWindow *
hs_what_if_window_present (HsSession *session, GtkWidget *owner)
{
  g_return_val_if_fail (hs_what_if_is_available (session), NULL);

  GtkWindow *window = g_object_get_data (G_OBJECT (session), WINDOW_KEY);

  if (window == NULL)
    {
      window = GTK_WINDOW (window_new (session, GTK_WINDOW (gtk_widget_get_root (owner))));
      g_object_set_data (G_OBJECT (session), WINDOW_KEY, window);
      g_signal_connect_object (owner, "destroy", G_CALLBACK (gtk_window_destroy), window,
                               G_CONNECT_SWAPPED);
    }
  gtk_window_present (window);
  return window;
}
