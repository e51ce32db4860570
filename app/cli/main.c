#include "config.h"

#include "base/hs-data-files.h"
#include "base/hs-parallel.h"
#include "cli/hs-console.h"
#include "cli/hs-help.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

static HsExitStatus
report (const GError *error, const HsCommand *command)
{
  if (error->domain != G_OPTION_ERROR)
    {
      hs_console_say (error->message);
      return HS_EXIT_FAILED;
    }

  g_autofree char *help = g_strconcat ("heapsizer-cli ", command != NULL ? command->name : "",
                                       command != NULL ? " --help" : "--help", NULL);
  g_autofree char *message = g_strdup_printf (_ ("%s\nTry “%s”."), error->message, help);
  hs_console_say (message);
  return HS_EXIT_USAGE;
}

static bool
run_command (HsCli *cli, const HsCommand *command, GError **error)
{
  const HsRequest *request = cli->request;
  char **operands = request->words + 1;
  const guint n_operands = g_strv_length (operands);

  if (n_operands < command->min_operands || n_operands > command->max_operands)
    return hs_usage_error (error, _ ("“%s” takes %s"), command->name, command->operands);
  if (!hs_request_check_options (request, hs_command_options (command), error))
    return false;

  /* What scripts read must not depend on who runs them, down to the words in a preview. */
  if (request->format != HS_OUTPUT_TEXT)
    setlocale (LC_ALL, "C");
  cli->output->format = request->format;
  cli->operand = operands[command->n_files];
  hs_parallel_set_threads ((uint32_t) request->numbers[HS_OPTION_THREADS]);
  hs_console_start_progress (cli->progress);

  if (command->n_files > 0)
    {
      cli->heap = hs_cli_open (cli, operands[command->n_files - 1], &request->open, error);
      if (cli->heap == NULL)
        return false;
    }
  return command->run (cli, error);
}

/* Sets @command as soon as it is known, so that an error can point to its help. */
static bool
serve (HsCli *cli, const HsCommand **command, GError **error)
{
  const HsRequest *request = cli->request;
  const bool says_help = g_strcmp0 (request->words[0], "help") == 0;
  const char *name = request->words[says_help ? 1 : 0];

  if (hs_request_has (request, HS_OPTION_VERSION))
    {
      hs_output_line (cli->output, "heapsizer-cli %s", HS_VERSION);
      return true;
    }
  if (name != NULL && (*command = hs_command_find (name, error)) == NULL)
    return false;
  if (says_help || hs_request_has (request, HS_OPTION_HELP))
    {
      hs_help_print (cli->output, *command);
      return true;
    }
  if (*command == NULL)
    return hs_usage_error (error, _ ("A command is needed, as in “heapsizer-cli summary FILE”"));
  return run_command (cli, *command, error);
}

static void
warn_if_changed (const HsHeap *heap)
{
  if (hs_mapped_file_has_changed (heap->file))
    hs_console_warn (_ ("%s: The file changed while it was read, so the results may be wrong."),
                     heap->display_name);
}

static void
save_indexes (const HsCli *cli)
{
  if (cli->analysis != NULL)
    hs_analysis_save_index (cli->analysis, NULL);
  if (cli->baseline != NULL)
    hs_analysis_save_index (cli->baseline, NULL);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  const HsCommand *command = NULL;

  hs_translations_init ();

  /* A closed pipe and a file that may not grow are then failed writes like any other. */
  signal (SIGPIPE, SIG_IGN);
  signal (SIGXFSZ, SIG_IGN);

  g_autoptr (HsRequest) request = hs_request_parse (argv, &error);
  if (request == NULL)
    return report (error, NULL);

  g_auto (HsCli) cli = { .request = request,
                         .output = hs_output_new (HS_OUTPUT_TEXT),
                         .progress = hs_progress_new (NULL) };
  const bool done = serve (&cli, &command, &error) && hs_output_close (cli.output, &error);

  hs_console_stop_progress ();
  if (cli.heap != NULL)
    warn_if_changed (cli.heap);
  if (cli.baseline != NULL)
    warn_if_changed (hs_analysis_heap (cli.baseline));
  if (!done)
    return report (error, command);
  save_indexes (&cli);
  return cli.status;
}
