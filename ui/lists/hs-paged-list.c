#include "ui/lists/hs-paged-list.h"

#include "base/hs-units.h"
#include "ui/lists/hs-link-list.h"

#include <glib/gi18n.h>

#define PAGE_ROWS 100U

/* Most answers come sooner than this, and replace the old rows without a flicker. */
#define PATIENCE_MS 150

struct _HsPagedList
{
  GtkWidget parent_instance;

  GtkStack *stack;
  GtkScrolledWindow *scroller;
  GtkBox *column;
  GtkWidget *status;
  GtkSpinner *spinner;
  GtkLabel *message;
  GtkWidget *pager;
  GtkLabel *range;
  GtkWidget *list;

  HsSession *session;
  HsViewParams *params;
  HsView *view;     /* NULL until its first page has arrived. */
  bool is_analysed; /* When @params were made. */
  uint64_t first;
  HsJob job;
  guint patience;
};

G_DEFINE_FINAL_TYPE (HsPagedList, hs_paged_list, GTK_TYPE_WIDGET)

static void
show_status (HsPagedList *self, const char *message, bool is_busy)
{
  gtk_label_set_text (self->message, message);
  gtk_spinner_set_spinning (self->spinner, is_busy);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), is_busy);
  gtk_stack_set_visible_child (self->stack, self->status);
  if (self->view == NULL)
    gtk_widget_hide (self->pager);
}

static uint32_t
page_size (HsPagedList *self)
{
  return hs_list_page_length (self->view, PAGE_ROWS);
}

static void
update_pager (HsPagedList *self)
{
  const uint64_t n_rows = self->view->length;
  const uint64_t end = MIN (n_rows, self->first + page_size (self));
  const bool from_one = !self->view->counts_from_zero;
  g_autofree char *from = hs_format_count (self->first + from_one);
  g_autofree char *to = hs_format_count (end - 1 + from_one);
  g_autofree char *all = hs_format_count (n_rows);
  /* Translators: the rows on one page, as in "101–200 of 402,118". */
  g_autofree char *range = g_strdup_printf (_ ("%s–%s of %s"), from, to, all);

  gtk_label_set_text (self->range, page_size (self) > 1 ? range : "");
  gtk_widget_set_visible (self->pager, n_rows > page_size (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "listing.previous-page", self->first > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "listing.next-page", end < n_rows);
}

static void
page_read (void *owner, HsRowBatch *batch, const GError *error)
{
  HsPagedList *self = owner;

  g_clear_handle_id (&self->patience, g_source_remove);
  if (error != NULL)
    {
      show_status (self, error->message, false);
      return;
    }
  if (self->view == NULL)
    self->view = hs_view_ref (batch->view);
  update_pager (self);
  if (self->view->length == 0)
    {
      show_status (self, self->view->if_empty, false);
      return;
    }
  hs_link_list_set_rows (HS_LINK_LIST (self->list), batch);
  gtk_spinner_stop (self->spinner);
  gtk_stack_set_visible_child (self->stack, GTK_WIDGET (self->scroller));
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static gboolean
patience_cb (void *data)
{
  HsPagedList *self = data;

  self->patience = 0;
  show_status (self, _ ("Searching…"), true);
  return G_SOURCE_REMOVE;
}

static void
turn_to (HsPagedList *self, uint64_t first)
{
  const HsListPage page = {
    .params = self->params, .view = self->view, .first = first, .n_rows = PAGE_ROWS
  };

  self->first = first;
  if (self->patience == 0)
    self->patience = g_timeout_add (PATIENCE_MS, patience_cb, self);
  hs_job_read_list (&self->job, &page, page_read, self);
}

static void
page_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsPagedList *self = HS_PAGED_LIST (widget);

  if (self->view == NULL)
    return;
  if (g_str_equal (action, "listing.previous-page"))
    turn_to (self, self->first - MIN (self->first, page_size (self)));
  else if (self->first + page_size (self) < self->view->length)
    turn_to (self, self->first + page_size (self));
}

/* The row asked for opens the page. Digits may be grouped in any way. */
static void
position_activate_cb (HsPagedList *self, GtkEditable *entry)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  for (const char *at = gtk_editable_get_text (entry); *at != '\0'; at++)
    if (g_ascii_isdigit (*at))
      g_string_append_c (digits, *at);
  if (self->view == NULL || self->view->length == 0 || digits->len == 0)
    {
      gtk_widget_error_bell (GTK_WIDGET (entry));
      return;
    }

  const uint64_t number = g_ascii_strtoull (digits->str, NULL, 10);
  const uint64_t row = number - (number > 0 && !self->view->counts_from_zero);
  gtk_editable_set_text (entry, "");
  turn_to (self, MIN (row, self->view->length - 1));
}

static void
forget_view (HsPagedList *self)
{
  hs_job_cancel (&self->job);
  hs_clear_later (&self->view, hs_view_unref);
  hs_clear_later (&self->params, hs_view_params_unref);
}

static void
hs_paged_list_dispose (GObject *object)
{
  HsPagedList *self = HS_PAGED_LIST (object);

  forget_view (self);
  g_clear_handle_id (&self->patience, g_source_remove);
  g_clear_object (&self->session);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_PAGED_LIST);
  G_OBJECT_CLASS (hs_paged_list_parent_class)->dispose (object);
}

static void
hs_paged_list_class_init (HsPagedListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_paged_list_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/lists/hs-paged-list.ui");
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, stack);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, column);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, status);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, spinner);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, message);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, pager);
  gtk_widget_class_bind_template_child (widget_class, HsPagedList, range);
  gtk_widget_class_bind_template_callback (widget_class, position_activate_cb);
  gtk_widget_class_install_action (widget_class, "listing.previous-page", NULL, page_action);
  gtk_widget_class_install_action (widget_class, "listing.next-page", NULL, page_action);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_TAB_PANEL);
}

static void
hs_paged_list_init (HsPagedList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  show_status (self, "", false);
}

void
hs_paged_list_set_up (HsPagedList *self, HsSession *session, GtkWidget *header, GtkWidget *footer)
{
  g_return_if_fail (HS_IS_PAGED_LIST (self) && self->session == NULL);

  self->session = g_object_ref (session);
  self->list = hs_link_list_new (session);
  gtk_box_append (self->column, header);
  gtk_box_append (self->column, self->list);
  gtk_box_append (self->column, footer);
}

void
hs_paged_list_show (HsPagedList *self, const HsViewKind *kind, bool is_folded)
{
  g_return_if_fail (HS_IS_PAGED_LIST (self));

  const HsSelection selection = hs_session_get_selection (self->session);
  const bool is_analysed = hs_dump_get_analysis (selection.dump) != NULL;
  const bool is_same = self->params != NULL && self->params->kind == kind &&
                       hs_selection_equal (self->params->target, selection);
  const bool keeps_page = is_same && (self->params->is_folded == is_folded ||
                                      (self->view != NULL && page_size (self) == 1));

  if (is_same && self->params->is_folded == is_folded && self->is_analysed == is_analysed)
    return;
  forget_view (self);
  if (kind->needs_analysis && !is_analysed)
    {
      const bool is_coming = hs_session_get_analysis_progress (self->session) != NULL;

      g_clear_handle_id (&self->patience, g_source_remove);
      show_status (self,
                   is_coming ? _ ("Waiting for retained sizes…")
                             : _ ("Retained sizes have not been computed"),
                   is_coming);
      return;
    }
  self->params = hs_view_params_new (kind, selection);
  self->params->is_interactive = true;
  self->params->is_folded = is_folded;
  self->is_analysed = is_analysed;
  turn_to (self, keeps_page ? self->first : 0);
}
