#include "ui/hs-application.h"

#include "analysis/dominators/hs-index-cache.h"
#include "base/hs-units.h"
#include "config.h"
#include "session/hs-job.h"
#include "ui/hs-window.h"

#include <glib/gi18n.h>

/* Cancelled work gets this long to remove its temporary files. A read from a pipe may never end. */
#define SHUTDOWN_MICROSECONDS (2 * G_TIME_SPAN_SECOND)

struct _HsApplication
{
  AdwApplication parent_instance;

  HsJob cache_job;
};

G_DEFINE_FINAL_TYPE (HsApplication, hs_application, ADW_TYPE_APPLICATION)

static HsWindow *
get_active_window (void *application)
{
  GtkWindow *window = gtk_application_get_active_window (application);

  return HS_IS_WINDOW (window) ? HS_WINDOW (window) : NULL;
}

static void
new_window_action (GSimpleAction *action, GVariant *parameter, void *application)
{
  gtk_window_present (GTK_WINDOW (hs_window_new (application)));
}

static void
quit_action (GSimpleAction *action, GVariant *parameter, void *application)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (application));

  for (GList *link = windows; link != NULL; link = link->next)
    gtk_window_close (link->data);
}

static void
about_action (GSimpleAction *action, GVariant *parameter, void *application)
{
  adw_show_about_window (gtk_application_get_active_window (application), "application-name",
                         "HeapSizer", "application-icon", HS_APPLICATION_ID, "version", HS_VERSION,
                         "comments",
                         _ ("See what fills a Java, Android or .NET heap, down to the byte"),
                         "destroy-with-parent", true, NULL);
}

typedef struct
{
  HsKept *kept;
  HsCacheUsage usage;
} Request;

static bool
clear_cache (void *request, HsProgress *progress, GError **error)
{
  ((Request *) request)->usage = hs_index_cache_usage ();
  return hs_index_cache_clear (error);
}

static void
cache_cleared (void *application, void *data, const GError *error)
{
  const HsCacheUsage *usage = &((Request *) data)->usage;
  g_autofree char *size = hs_format_size (usage->bytes);
  g_autofree char *text = usage->count == 0 ? g_strdup (_ ("The cache is already empty"))
                                            : g_strdup_printf (_ ("Cleared %s of cache"), size);
  HsWindow *window = get_active_window (application);

  if (window != NULL)
    hs_window_toast (window, error != NULL ? error->message : text);
}

static void
clear_cache_action (GSimpleAction *action, GVariant *parameter, void *data)
{
  HsApplication *self = data;

  hs_job_start (&self->cache_job, clear_cache, cache_cleared, g_new0 (Request, 1), self);
}

static void
set_accelerators (GtkApplication *application)
{
  static const struct
  {
    const char *action;
    const char *keys[3];
  } accelerators[] = {
    { .action = "app.new-window", .keys = { "<Control>n" } },
    { .action = "app.quit", .keys = { "<Control>q" } },
    { .action = "window.close", .keys = { "<Control>w" } },
    { .action = "win.open", .keys = { "<Control>o" } },
    { .action = "win.reload", .keys = { "<Control>r", "F5" } },
    { .action = "win.compare", .keys = { "<Control>b" } },
    { .action = "win.export", .keys = { "<Control>e" } },
    { .action = "win.export-table", .keys = { "<Control><Shift>e" } },
    { .action = "win.find", .keys = { "<Control>f" } },
    { .action = "win.search", .keys = { "<Control><Shift>f" } },
    { .action = "win.back", .keys = { "<Alt>Left", "Back" } },
    { .action = "win.forward", .keys = { "<Alt>Right", "Forward" } },
    { .action = "win.show-in-dominators", .keys = { "<Control>d" } },
    { .action = "win.switch-pane", .keys = { "F6" } },
    { .action = "win.page::overview", .keys = { "<Alt>1" } },
    { .action = "win.page::classes", .keys = { "<Alt>2" } },
    { .action = "win.page::dominators", .keys = { "<Alt>3" } },
    { .action = "win.page::waste", .keys = { "<Alt>4" } },
    { .action = "win.page::threads", .keys = { "<Alt>5" } },
    { .action = "win.page::compare", .keys = { "<Alt>6" } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (application, accelerators[i].action,
                                           accelerators[i].keys);
}

static void
hs_application_startup (GApplication *application)
{
  static const GActionEntry entries[] = {
    { .name = "new-window", .activate = new_window_action },
    { .name = "clear-cache", .activate = clear_cache_action },
    { .name = "about", .activate = about_action },
    { .name = "quit", .activate = quit_action },
  };

  G_APPLICATION_CLASS (hs_application_parent_class)->startup (application);
  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries),
                                   application);
  set_accelerators (GTK_APPLICATION (application));
  gtk_window_set_default_icon_name (HS_APPLICATION_ID);
}

static void
hs_application_shutdown (GApplication *application)
{
  const gint64 deadline = g_get_monotonic_time () + SHUTDOWN_MICROSECONDS;

  hs_job_cancel (&HS_APPLICATION (application)->cache_job);
  while (hs_jobs_are_pending () && g_get_monotonic_time () < deadline)
    if (!g_main_context_iteration (NULL, false))
      g_usleep (G_TIME_SPAN_MILLISECOND);

  G_APPLICATION_CLASS (hs_application_parent_class)->shutdown (application);
}

static void
hs_application_activate (GApplication *application)
{
  new_window_action (NULL, NULL, application);
}

static void
hs_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  for (int i = 0; i < n_files; i++)
    {
      HsWindow *window = get_active_window (application);

      if (window == NULL || !hs_window_is_empty (window))
        window = hs_window_new (GTK_APPLICATION (application));
      gtk_window_present (GTK_WINDOW (window));
      hs_window_open_file (window, files[i]);
    }
}

/* Standard input and inherited pipes mean nothing to an instance that is already running. */
static gboolean
hs_application_local_command_line (GApplication *application, char ***arguments, int *status)
{
  for (char **argument = *arguments + 1; *argument != NULL; argument++)
    {
      if (g_str_equal (*argument, "-"))
        {
          g_free (*argument);
          *argument = g_strdup ("/dev/stdin");
        }
      if (hs_path_is_stream (*argument))
        g_application_set_flags (application,
                                 g_application_get_flags (application) | G_APPLICATION_NON_UNIQUE);
    }
  return G_APPLICATION_CLASS (hs_application_parent_class)
      ->local_command_line (application, arguments, status);
}

static int
hs_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains (options, "version"))
    return -1;
  g_print ("heapsizer %s\n", HS_VERSION);
  return EXIT_SUCCESS;
}

static void
hs_application_class_init (HsApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  application_class->startup = hs_application_startup;
  application_class->shutdown = hs_application_shutdown;
  application_class->activate = hs_application_activate;
  application_class->open = hs_application_open;
  application_class->local_command_line = hs_application_local_command_line;
  application_class->handle_local_options = hs_application_handle_local_options;
}

static void
hs_application_init (HsApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  g_application_set_option_context_parameter_string (application, _ ("[DUMP…]"));
  g_application_add_main_option (application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Show the version"), NULL);
}

HsApplication *
hs_application_new (void)
{
  if (g_get_application_name () == g_get_prgname ())
    g_set_application_name ("HeapSizer");
  return g_object_new (HS_TYPE_APPLICATION, "application-id", HS_APPLICATION_ID, "flags",
                       G_APPLICATION_HANDLES_OPEN, NULL);
}
