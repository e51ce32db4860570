/* Messages and the line of progress share standard error. A thread redraws that line, and a lock
 * keeps it out of the messages. */

#include "cli/hs-console.h"

#include "base/hs-text.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Work that ends sooner than this shows no progress at all. */
#define QUIET_TIME (300 * G_TIME_SPAN_MILLISECOND)
#define REDRAW_TIME (100 * G_TIME_SPAN_MILLISECOND)
#define WIPE_LINE "\r\033[K"

static struct
{
  GMutex lock;
  GCond stopped;
  GThread *painter;
  bool stopping;
  bool drawn;
} console;

static void
wipe (void)
{
  if (console.drawn)
    fputs (WIPE_LINE, stderr);
  console.drawn = false;
}

static void
draw (HsProgress *progress)
{
  double fraction = 0;
  const char *phase = hs_progress_poll (progress, &fraction);
  struct winsize window = { 0 };

  if (phase == NULL)
    return;

  g_autofree char *line = fraction < 0
                              ? g_strconcat ("     ", phase, NULL)
                              : g_strdup_printf ("%3d%% %s", (int) (fraction * 100), phase);

  /* A line that wrapped could not be wiped. No character is wider than its bytes. */
  if (ioctl (STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 &&
      strlen (line) >= window.ws_col)
    *g_utf8_prev_char (line + window.ws_col) = '\0';
  fprintf (stderr, WIPE_LINE "%s", line);
  console.drawn = true;
}

static void *
paint (void *progress)
{
  g_mutex_lock (&console.lock);
  for (gint64 due = g_get_monotonic_time () + QUIET_TIME; !console.stopping;)
    if (!g_cond_wait_until (&console.stopped, &console.lock, due))
      {
        draw (progress);
        due = g_get_monotonic_time () + REDRAW_TIME;
      }
  wipe ();
  g_mutex_unlock (&console.lock);
  return NULL;
}

void
hs_console_start_progress (HsProgress *progress)
{
  if (isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0)
    console.painter = g_thread_try_new ("hs-progress", paint, progress, NULL);
}

void
hs_console_stop_progress (void)
{
  if (console.painter == NULL)
    return;
  g_mutex_lock (&console.lock);
  console.stopping = true;
  g_cond_signal (&console.stopped);
  g_mutex_unlock (&console.lock);
  g_thread_join (g_steal_pointer (&console.painter));
}

void
hs_console_say (const char *message)
{
  g_auto (GStrv) lines = g_strsplit (message, "\n", -1);

  g_mutex_lock (&console.lock);
  wipe ();
  for (char **line = lines; *line != NULL; line++)
    {
      g_autofree char *escaped = hs_text_escape (*line);

      fprintf (stderr, "%s%s\n", line == lines ? "heapsizer-cli: " : "", escaped);
    }
  g_mutex_unlock (&console.lock);
}

void
hs_console_warn (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *warning = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *message = g_strdup_printf (_ ("warning: %s"), warning);
  hs_console_say (message);
}
