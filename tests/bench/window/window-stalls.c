/* Usage: tests/ui/headless window-stalls DUMP
 *
 * Works the real window and prints, for each action, the longest time for which the main loop did
 * not get back to polling, and how long the action took to its last result. Stalls are given by the
 * clock and in the main thread's CPU time, which a busy machine does not inflate. */

#include "base/hs-data-files.h"
#include "hs-ui-driver.h"
#include "session/hs-job.h"

#include <time.h>

typedef struct
{
  double wall;
  double cpu;
} Milliseconds;

static Milliseconds action_start;
static Milliseconds turn_start;
static Milliseconds longest;

static double
read_clock (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return (double) time.tv_sec * 1e3 + (double) time.tv_nsec / 1e6;
}

static Milliseconds
now (void)
{
  return (Milliseconds){ read_clock (CLOCK_MONOTONIC), read_clock (CLOCK_THREAD_CPUTIME_ID) };
}

static int
timed_poll (GPollFD *fds, guint n_fds, int timeout)
{
  const Milliseconds end = now ();

  longest.wall = MAX (longest.wall, end.wall - turn_start.wall);
  longest.cpu = MAX (longest.cpu, end.cpu - turn_start.cpu);

  const int n_ready = g_poll (fds, n_fds, timeout);
  turn_start = now ();
  return n_ready;
}

static void
restart (void)
{
  longest = (Milliseconds){ 0 };
  action_start = turn_start = now ();
}

static void
report (const char *action)
{
  g_print ("%-38s %9.0f %9.0f %9.0f\n", action, longest.wall, longest.cpu,
           now ().wall - action_start.wall);
  restart ();
}

/* The delay is until the worker has stopped and its memory is freed; the window answers at once. */
static void
cancel_soon (HsWindow *window, const char *action)
{
  const double start = now ().wall;

  HS_UI_WAIT_UNTIL (now ().wall > start + 150);
  if (!g_action_group_get_action_enabled (G_ACTION_GROUP (window), "cancel") ||
      (hs_window_get_session (window) != NULL && strstr (action, "reading") != NULL))
    {
      g_print ("%-38s finished before it could be cancelled\n", action);
      return;
    }
  restart ();
  gtk_widget_activate_action (GTK_WIDGET (window), "win.cancel", NULL);
  HS_UI_WAIT_UNTIL (!hs_jobs_are_pending ());
  report (action);
}

static void
measure_loading (HsWindow *window, const char *path)
{
  hs_window_open (window, path);
  cancel_soon (window, "cancel reading");

  hs_window_open (window, path);
  HS_UI_WAIT_UNTIL (hs_ui_page (window) != NULL && hs_ui_snapshot (window) != NULL);
  report ("open, to the class tree");
  cancel_soon (window, "cancel the analysis");

  hs_ui_activate (window, "win.analyse", NULL);
  report ("retained sizes and saved index");
}

static void
measure_classes (HsWindow *window)
{
  hs_ui_activate (hs_ui_page (window), "classes.class-grouping", "flat");
  report ("regroup classes");
  hs_ui_activate (hs_ui_table (window), "tree.sort", "count");
  report ("sort classes");
  hs_ui_toggle (window, 0);
  report ("expand the most numerous class");
  hs_ui_activate (hs_ui_table (window), "tree.sort", "shallow");
  report ("sort with its instances open");

  uint32_t more = 0;
  while (hs_snapshot_line (hs_ui_snapshot (window), more + 1) != NULL &&
         hs_ui_line (window, more)->row->style != HS_ROW_MORE)
    more++;
  hs_ui_toggle (window, more);
  report ("show more instances");
  hs_ui_choose (window, more - 1);
  report ("select an object, path to root");
  hs_ui_type (window, "ma");
  report ("filter classes");
  hs_ui_type (window, "");
  report ("clear the filter");
}

static void
measure_dominators (HsWindow *window)
{
  HsSession *session = hs_window_get_session (window);

  hs_ui_activate (window, "win.page", "dominators");
  report ("show dominators");
  for (uint32_t position = 0; position < 4; position++)
    hs_ui_toggle (window, position);
  report ("expand four levels");
  hs_ui_choose (window, 3);
  report ("select a dominator, path to root");
  hs_session_show_in_dominators (session, hs_session_get_heap (session)->n_objects / 2);
  hs_ui_settle ();
  report ("show an object in the tree");
  hs_ui_activate (hs_ui_page (window), "dominators.group-dominators", NULL);
  report ("group dominators");
}

static void
measure_other_pages (HsWindow *window)
{
  static const char *const pages[] = { "overview", "waste", "threads", "search" };

  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      g_autofree char *action = g_strconcat ("show ", pages[i], NULL);

      hs_ui_activate (window, "win.page", pages[i]);
      report (action);
    }
  hs_ui_type (window, "1");
  report ("search strings");
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    {
      g_printerr ("Usage: tests/ui/headless %s DUMP\n", argv[0]);
      return 2;
    }

  hs_translations_init ();
  hs_ui_start ();

  HsWindow *window = hs_ui_window_new (NULL);
  g_main_context_set_poll_func (NULL, timed_poll);
  g_print ("%-38s %9s %9s %9s\n", "action (ms)", "stall", "stall CPU", "done");
  restart ();

  measure_loading (window, argv[1]);
  measure_classes (window);
  measure_dominators (window);
  measure_other_pages (window);
  hs_ui_activate (window, "win.reload", NULL);
  report ("reload, with every page built");
  hs_ui_window_close (window);
  report ("close");
  hs_ui_stop ();
  return 0;
}
