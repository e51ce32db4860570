#include "hs-ui-driver.h"

#include "session/hs-job.h"
#include "ui/hs-application.h"
#include "ui/hs-settings.h"

#include <gdk/x11/gdkx.h>

#define PATIENCE (2 * G_TIME_SPAN_MINUTE)

static HsApplication *application;

static gboolean
wake_cb (void *data)
{
  return G_SOURCE_CONTINUE;
}

void
hs_ui_take_turn (gint64 started, const char *awaited)
{
  const guint wake_id = g_timeout_add (10, wake_cb, NULL);

  if (g_get_monotonic_time () - started > PATIENCE)
    g_error ("Gave up waiting at %s", awaited);
  g_main_context_iteration (NULL, true);
  g_source_remove (wake_id);
}

void
hs_ui_start (void)
{
  g_autoptr (GError) error = NULL;

  application = hs_application_new ();
  g_application_set_flags (G_APPLICATION (application),
                           G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
  g_application_register (G_APPLICATION (application), NULL, &error);
  g_assert_no_error (error);
}

void
hs_ui_stop (void)
{
  hs_ui_settle ();
  g_clear_object (&application);
}

static void
set_flag (void *flag)
{
  *(bool *) flag = true;
}

static void
wait_for_idle (void)
{
  bool idle = false;

  g_source_set_priority (g_main_context_find_source_by_id (NULL, g_idle_add_once (set_flag, &idle)),
                         G_PRIORITY_LOW);
  HS_UI_WAIT_UNTIL (idle);
}

static void
wait_for_frame (GtkWidget *window)
{
  if (window == NULL || !gtk_widget_get_mapped (window))
    return;

  g_autoptr (GdkFrameClock) clock = g_object_ref (gtk_widget_get_frame_clock (window));
  const gint64 frame = gdk_frame_clock_get_frame_counter (clock);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  HS_UI_WAIT_UNTIL (gdk_frame_clock_get_frame_counter (clock) > frame);
}

void
hs_ui_settle (void)
{
  /* A frame can start work, and work ends in a frame, so both must be quiet twice running. */
  for (int n_quiet = 0; n_quiet < 2; n_quiet++)
    {
      if (hs_jobs_are_pending ())
        n_quiet = 0;
      HS_UI_WAIT_UNTIL (!hs_jobs_are_pending ());
      wait_for_idle ();
      wait_for_frame (hs_ui_find_window (HS_TYPE_WINDOW));
    }
}

HsWindow *
hs_ui_window_new (const char *path)
{
  g_autoptr (GSettingsSchema) schema = NULL;

  g_object_get (hs_settings_get (), "settings-schema", &schema, NULL);

  g_auto (GStrv) keys = g_settings_schema_list_keys (schema);
  for (char **key = keys; *key != NULL; key++)
    g_settings_reset (hs_settings_get (), *key);

  HsWindow *window = hs_window_new (GTK_APPLICATION (application));
  gtk_window_present (GTK_WINDOW (window));
  HS_UI_WAIT_UNTIL (gtk_widget_get_width (GTK_WIDGET (window)) > 0);
  if (path != NULL)
    hs_window_open (window, path);
  hs_ui_settle ();
  g_assert_true (path == NULL || hs_window_get_session (window) != NULL);
  return window;
}

void
hs_ui_window_close (HsWindow *window)
{
  void *session = hs_window_get_session (window);

  if (session != NULL)
    g_object_add_weak_pointer (session, &session);
  g_object_add_weak_pointer (G_OBJECT (window), (void **) &window);
  gtk_window_close (GTK_WINDOW (window));
  HS_UI_WAIT_UNTIL (window == NULL);
  HS_UI_WAIT_UNTIL (session == NULL);
  hs_ui_settle ();
}

static GtkWidget *
find_widget (GtkWidget *widget, bool (*matches) (GtkWidget *, const void *), const void *data)
{
  GtkWidget *found = NULL;

  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (matches (widget, data))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_widget (child, matches, data);
  return found;
}

static bool
has_type (GtkWidget *widget, const void *type)
{
  return G_TYPE_CHECK_INSTANCE_TYPE (widget, *(const GType *) type);
}

static bool
has_text (GtkWidget *widget, const void *part)
{
  const char *text = NULL;

  if (GTK_IS_LABEL (widget))
    text = gtk_label_get_text (GTK_LABEL (widget));
  else if (GTK_IS_INSCRIPTION (widget))
    text = gtk_inscription_get_text (GTK_INSCRIPTION (widget));
  return text != NULL && strstr (text, part) != NULL;
}

static bool
matches_pattern (GtkWidget *widget, const void *pattern)
{
  const char *text = GTK_IS_LABEL (widget) ? gtk_label_get_text (GTK_LABEL (widget))
                                           : gtk_widget_get_tooltip_text (widget);

  return text != NULL && gtk_widget_get_width (widget) > 0 &&
         g_pattern_match_simple (pattern, text);
}

GtkWidget *
hs_ui_match (void *ancestor, const char *pattern)
{
  return find_widget (ancestor, matches_pattern, pattern);
}

GtkWidget *
hs_ui_await (void *ancestor, const char *pattern)
{
  const gint64 started = g_get_monotonic_time ();

  while (hs_jobs_are_pending () || hs_ui_match (ancestor, pattern) == NULL)
    hs_ui_take_turn (started, pattern);
  return hs_ui_match (ancestor, pattern);
}

void
hs_ui_push (void *ancestor, const char *pattern)
{
  GtkWidget *widget = hs_ui_await (ancestor, pattern);

  while (!GTK_IS_ACTIONABLE (widget))
    widget = gtk_widget_get_parent (widget);
  if (g_signal_lookup ("clicked", G_OBJECT_TYPE (widget)) != 0)
    g_signal_emit_by_name (widget, "clicked");
  else
    gtk_widget_activate (widget);
}

static bool
clipboard_matches (const char *pattern)
{
  GdkContentProvider *content =
      gdk_clipboard_get_content (gdk_display_get_clipboard (gdk_display_get_default ()));
  g_auto (GValue) value = G_VALUE_INIT;

  return content != NULL &&
         gdk_content_provider_get_value (content, g_value_init (&value, G_TYPE_STRING), NULL) &&
         g_pattern_match_simple (pattern, g_value_get_string (&value));
}

void
hs_ui_await_clipboard (const char *pattern)
{
  const gint64 started = g_get_monotonic_time ();

  while (!clipboard_matches (pattern))
    hs_ui_take_turn (started, pattern);
}

void *
hs_ui_find (void *ancestor, GType type)
{
  return find_widget (ancestor, has_type, &type);
}

GtkWidget *
hs_ui_find_text (void *ancestor, const char *part)
{
  return find_widget (ancestor, has_text, part);
}

void *
hs_ui_find_window (GType type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *link = windows; link != NULL; link = link->next)
    if (has_type (link->data, &type) && gtk_widget_get_mapped (link->data))
      return link->data;
  return NULL;
}

void
hs_ui_activate (void *widget, const char *action, const char *string)
{
  g_assert_true (gtk_widget_activate_action (widget, action, string != NULL ? "s" : NULL, string));
  hs_ui_settle ();
}

static void
run_xdotool (void *widget, const char *arguments)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (widget));
  g_autofree char *id = g_strdup_printf ("%lu", gdk_x11_surface_get_xid (surface));
  g_autoptr (GString) command = g_string_new ("xdotool ");
  g_autoptr (GError) error = NULL;
  int status;

  g_string_append (command, arguments);
  g_string_replace (command, "WINDOW", id, 0);
  gdk_display_sync (gdk_display_get_default ());
  if (g_spawn_command_line_sync (command->str, NULL, NULL, &status, &error))
    g_spawn_check_wait_status (status, &error);
  g_assert_no_error (error);
}

void
hs_ui_press (HsWindow *window, const char *keys)
{
  g_autofree char *arguments = g_strconcat ("windowfocus --sync WINDOW key ", keys, NULL);

  run_xdotool (window, arguments);
}

void
hs_ui_click (GtkWidget *widget, unsigned button)
{
  GtkNative *native = gtk_widget_get_native (widget);
  graphene_rect_t bounds;
  double x;
  double y;

  g_assert_true (gtk_widget_compute_bounds (widget, GTK_WIDGET (native), &bounds));
  gtk_native_get_surface_transform (native, &x, &y);

  g_autofree char *arguments =
      g_strdup_printf ("mousemove --window WINDOW %d %d click %u",
                       (int) (x + bounds.origin.x + bounds.size.width / 2),
                       (int) (y + bounds.origin.y + bounds.size.height / 2), button);
  run_xdotool (widget, arguments);
}

void
hs_ui_choose_from_menu (GtkWidget *widget, const char *item)
{
  GtkRoot *window = gtk_widget_get_root (widget);

  hs_ui_settle ();
  hs_ui_click (widget, GDK_BUTTON_SECONDARY);
  HS_UI_WAIT_UNTIL (hs_ui_find (window, GTK_TYPE_POPOVER_MENU) != NULL);
  hs_ui_push (hs_ui_find (window, GTK_TYPE_POPOVER_MENU), item);
  hs_ui_settle ();
}

/* Returns whether @path stayed: newer GTK puts the folder's first file in its place once it has
 * listed the folder. */
static bool
type_location (GtkFileChooser *chooser, const char *path)
{
  g_autoptr (GFile) wanted = g_file_new_for_path (path);

  g_signal_emit_by_name (chooser, "location-popup", path);
  wait_for_idle ();
  wait_for_frame (GTK_WIDGET (chooser));

  g_autoptr (GFile) chosen = gtk_file_chooser_get_file (chooser);
  return chosen != NULL && g_file_equal (chosen, wanted);
}

void
hs_ui_choose_file (const char *path)
{
  HS_UI_WAIT_UNTIL (hs_ui_find_window (GTK_TYPE_FILE_CHOOSER_DIALOG) != NULL);

  GtkDialog *dialog = hs_ui_find_window (GTK_TYPE_FILE_CHOOSER_DIALOG);
  GtkFileChooser *chooser = hs_ui_find (dialog, GTK_TYPE_FILE_CHOOSER_WIDGET);
  GtkWidget *accept = gtk_dialog_get_widget_for_response (dialog, GTK_RESPONSE_ACCEPT);

  wait_for_frame (GTK_WIDGET (dialog));
  if (gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_SAVE)
    gtk_file_chooser_set_current_name (chooser, path);
  else
    HS_UI_WAIT_UNTIL (type_location (chooser, path));
  HS_UI_WAIT_UNTIL (gtk_widget_is_sensitive (accept));
  g_signal_emit_by_name (accept, "clicked");
  HS_UI_WAIT_UNTIL (hs_ui_find_window (GTK_TYPE_FILE_CHOOSER_DIALOG) == NULL);
  hs_ui_settle ();
}

void
hs_ui_type (HsWindow *window, const char *text)
{
  GtkEditable *entry = hs_ui_find (hs_ui_page (window), GTK_TYPE_SEARCH_ENTRY);
  bool searched = false;

  gtk_editable_set_text (entry, "");

  const gulong id =
      g_signal_connect_swapped (entry, "search-changed", G_CALLBACK (set_flag), &searched);
  gtk_editable_set_text (entry, text);
  HS_UI_WAIT_UNTIL (searched || *text == '\0');
  g_signal_handler_disconnect (entry, id);
  hs_ui_settle ();
}

HsPage *
hs_ui_page (HsWindow *window)
{
  return hs_ui_find (window, HS_TYPE_PAGE);
}

HsTable *
hs_ui_table (HsWindow *window)
{
  return hs_tree_view_get_table (hs_page_get_view (hs_ui_page (window)));
}

HsSnapshot *
hs_ui_snapshot (HsWindow *window)
{
  return hs_tree_get_snapshot (hs_page_get_tree (hs_ui_page (window)));
}

const HsLine *
hs_ui_line (HsWindow *window, uint32_t position)
{
  const HsLine *line = hs_snapshot_line (hs_ui_snapshot (window), position);

  g_assert_nonnull (line);
  return line;
}

const HsLine *
hs_ui_selected_line (HsWindow *window)
{
  return hs_ui_line (window, hs_tree_get_selected (hs_page_get_tree (hs_ui_page (window))));
}

uint32_t
hs_ui_find_line (HsWindow *window, const char *name)
{
  const HsSnapshot *snapshot = hs_ui_snapshot (window);
  const HsLine *line;

  for (uint32_t i = 0; (line = hs_snapshot_line (snapshot, i)) != NULL; i++)
    if (g_str_equal (line->row->title, name) || g_strcmp0 (line->row->holder, name) == 0)
      return i;
  return HS_NO_LINE;
}

void
hs_ui_toggle (HsWindow *window, uint32_t position)
{
  g_assert_cmpuint (position, !=, HS_NO_LINE);
  gtk_widget_activate_action (GTK_WIDGET (hs_ui_table (window)), "tree.toggle", "u", position);
  hs_ui_settle ();
}

void
hs_ui_choose (HsWindow *window, uint32_t position)
{
  g_assert_cmpuint (position, !=, HS_NO_LINE);
  hs_table_choose (hs_ui_table (window), position);
  hs_ui_settle ();
}
