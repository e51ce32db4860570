#include "ui/listing/hs-listing-view.h"

#include "base/hs-units.h"
#include "ui/hs-job.h"
#include "ui/listing/hs-link-list.h"

#include <glib/gi18n.h>

#define PAGE_LINES 100U

/* Most answers come sooner than this, and replace the old rows without a flicker. */
#define PATIENCE_MS 150

struct _HsListingView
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

  HsDocument *document;
  HsListing *listing;
  bool is_ready; /* A page of @listing has arrived, so its rows are counted. */
  uint64_t first;
  HsJob job;
  guint patience;
};

typedef struct
{
  HsListing *listing;
  uint64_t first;
  GArray *rows;
} Request;

G_DEFINE_FINAL_TYPE (HsListingView, hs_listing_view, GTK_TYPE_WIDGET)

static void
show_status (HsListingView *self, const char *message, bool is_busy)
{
  gtk_label_set_text (self->message, message);
  gtk_spinner_set_spinning (self->spinner, is_busy);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), is_busy);
  gtk_stack_set_visible_child (self->stack, self->status);
  if (!self->is_ready)
    gtk_widget_hide (self->pager);
}

static uint32_t
page_size (HsListingView *self)
{
  return hs_listing_page_size (self->listing, PAGE_LINES);
}

static void
update_pager (HsListingView *self)
{
  const uint64_t n_rows = self->listing->n_rows;
  const uint64_t end = MIN (n_rows, self->first + page_size (self));
  const bool from_one = !self->listing->kind->counts_from_zero;
  g_autofree char *from = hs_format_count (self->first + from_one);
  g_autofree char *to = hs_format_count (end - 1 + from_one);
  g_autofree char *all = hs_format_count (n_rows);
  /* Translators: the rows on one page, as in "101–200 of 402,118". */
  g_autofree char *range = g_strdup_printf (_ ("%s–%s of %s"), from, to, all);

  gtk_label_set_text (self->range, range);
  gtk_widget_set_visible (self->pager, n_rows > page_size (self));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "listing.previous-page", self->first > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "listing.next-page", end < n_rows);
}

static bool
read_page (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;

  request->rows = hs_listing_read (request->listing, request->first, PAGE_LINES, progress, error);
  return request->rows != NULL;
}

static void
page_read (void *owner, void *data, const GError *error)
{
  HsListingView *self = owner;
  const Request *request = data;

  g_clear_handle_id (&self->patience, g_source_remove);
  if (error != NULL)
    {
      show_status (self, error->message, false);
      return;
    }
  self->is_ready = true;
  update_pager (self);
  if (request->rows->len == 0)
    {
      show_status (self, gettext (self->listing->kind->empty_text), false);
      return;
    }
  hs_link_list_set_rows (HS_LINK_LIST (self->list), request->rows);
  gtk_spinner_stop (self->spinner);
  gtk_stack_set_visible_child (self->stack, GTK_WIDGET (self->scroller));
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
request_free (void *data)
{
  Request *request = data;

  g_clear_pointer (&request->rows, g_array_unref);
  hs_listing_unref (request->listing);
  g_free (request);
}

static gboolean
patience_cb (void *data)
{
  HsListingView *self = data;

  self->patience = 0;
  show_status (self, _ ("Searching…"), true);
  return G_SOURCE_REMOVE;
}

static void
turn_to (HsListingView *self, uint64_t first)
{
  static const HsJobFuncs funcs = { read_page, page_read, request_free };
  Request *request = g_new0 (Request, 1);

  request->listing = hs_listing_ref (self->listing);
  request->first = self->first = first;
  if (self->patience == 0)
    self->patience = g_timeout_add (PATIENCE_MS, patience_cb, self);
  hs_job_start (&self->job, &funcs, request, self);
}

static void
page_action (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsListingView *self = HS_LISTING_VIEW (widget);

  if (!self->is_ready)
    return;
  if (g_str_equal (action, "listing.previous-page"))
    turn_to (self, self->first - MIN (self->first, page_size (self)));
  else if (self->first + page_size (self) < self->listing->n_rows)
    turn_to (self, self->first + page_size (self));
}

/* The row asked for opens the page. Digits may be grouped in any way. */
static void
position_activate_cb (HsListingView *self, GtkEditable *entry)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  for (const char *at = gtk_editable_get_text (entry); *at != '\0'; at++)
    if (g_ascii_isdigit (*at))
      g_string_append_c (digits, *at);
  if (!self->is_ready || self->listing->n_rows == 0 || digits->len == 0)
    {
      gtk_widget_error_bell (GTK_WIDGET (entry));
      return;
    }

  const uint64_t number = g_ascii_strtoull (digits->str, NULL, 10);
  const uint64_t row = number - (number > 0 && !self->listing->kind->counts_from_zero);
  gtk_editable_set_text (entry, "");
  turn_to (self, MIN (row, self->listing->n_rows - 1));
}

static void
forget_listing (HsListingView *self)
{
  hs_job_cancel (&self->job);
  hs_clear_later (&self->listing, hs_listing_unref);
  self->is_ready = false;
}

static void
hs_listing_view_dispose (GObject *object)
{
  HsListingView *self = HS_LISTING_VIEW (object);

  forget_listing (self);
  g_clear_handle_id (&self->patience, g_source_remove);
  g_clear_object (&self->document);
  gtk_widget_dispose_template (GTK_WIDGET (self), HS_TYPE_LISTING_VIEW);
  G_OBJECT_CLASS (hs_listing_view_parent_class)->dispose (object);
}

static void
hs_listing_view_class_init (HsListingViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_listing_view_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/listing/hs-listing-view.ui");
  gtk_widget_class_bind_template_child (widget_class, HsListingView, stack);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, scroller);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, column);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, status);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, spinner);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, message);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, pager);
  gtk_widget_class_bind_template_child (widget_class, HsListingView, range);
  gtk_widget_class_bind_template_callback (widget_class, position_activate_cb);
  gtk_widget_class_install_action (widget_class, "listing.previous-page", NULL, page_action);
  gtk_widget_class_install_action (widget_class, "listing.next-page", NULL, page_action);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_TAB_PANEL);
}

static void
hs_listing_view_init (HsListingView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  show_status (self, "", false);
}

void
hs_listing_view_set_up (HsListingView *self, HsDocument *document, GtkWidget *header,
                        GtkWidget *footer)
{
  g_return_if_fail (HS_IS_LISTING_VIEW (self) && self->document == NULL);

  self->document = g_object_ref (document);
  self->list = hs_link_list_new (document);
  gtk_box_append (self->column, header);
  gtk_box_append (self->column, self->list);
  gtk_box_append (self->column, footer);
}

void
hs_listing_view_show (HsListingView *self, const HsListingKind *kind)
{
  g_return_if_fail (HS_IS_LISTING_VIEW (self));

  const HsSelection selection = hs_document_get_selection (self->document);
  HsAnalysis *analysis = hs_document_get_analysis (self->document);
  const bool is_same = self->listing != NULL && self->listing->kind == kind &&
                       hs_selection_equal (self->listing->selection, selection);

  if (is_same && self->listing->analysis == analysis)
    return;
  forget_listing (self);
  if (kind->needs_analysis && analysis == NULL)
    {
      const bool is_coming = hs_document_get_analysis_progress (self->document) != NULL;

      g_clear_handle_id (&self->patience, g_source_remove);
      show_status (self,
                   is_coming ? _ ("Waiting for retained sizes…")
                             : _ ("Retained sizes have not been computed"),
                   is_coming);
      return;
    }
  self->listing = hs_listing_new (kind, hs_document_get_heap (self->document), analysis, selection);
  turn_to (self, is_same ? self->first : 0);
}
