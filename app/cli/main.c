/* heapsizer-cli: reads the words, loads the dump, runs the command and reports how it went. */

#include "config.h"

#include "base/hs-data-files.h"
#include "base/hs-parallel.h"
#include "cli/hs-console.h"
#include "cli/hs-help.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>
#include <unistd.h>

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
  const guint most = command->n_files + (command->read_operand != NULL);

  if (n_operands < most - command->operand_is_optional || n_operands > most)
    return hs_usage_error (error, _ ("“%s” takes %s"), command->name, command->operands);
  if (!hs_request_check_options (request, hs_command_options (command), error))
    return false;

  /* What scripts read must not depend on who runs them, down to the words in a preview. */
  if (request->format != HS_FOR_TEXT)
    setlocale (LC_ALL, "C");
  cli->operand = operands[command->n_files];
  hs_parallel_set_threads ((uint32_t) request->numbers[HS_OPTION_THREADS]);
  hs_console_start_progress (cli->progress);

  if (command->n_files > 0)
    {
      cli->dump = hs_cli_open (cli, operands[command->n_files - 1], &request->open, error);
      if (cli->dump == NULL)
        return false;
    }
  return hs_command_run (command, cli, error);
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

/* Whatever else went wrong, a file that changed is the likelier cause. */
static bool
check_file (const HsDump *dump, GError **error)
{
  g_autoptr (GError) changed = NULL;

  if (dump == NULL || hs_heap_check_file (dump->heap, &changed))
    return true;
  g_clear_error (error);
  g_propagate_prefixed_error (error, g_steal_pointer (&changed), "%s: ", dump->heap->display_name);
  return false;
}

static void
save_index (HsDump *dump)
{
  if (dump != NULL && hs_dump_get_analysis (dump) != NULL)
    hs_analysis_save_index (hs_dump_get_analysis (dump), NULL);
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
                         .output = hs_output_new (STDOUT_FILENO),
                         .progress = hs_progress_new (NULL) };
  cli.output->before_write = hs_console_stop_progress;

  const bool done = serve (&cli, &command, &error) && hs_output_close (cli.output, &error);
  hs_console_stop_progress ();
  if (!check_file (cli.dump, &error) || !check_file (cli.baseline, &error) || !done)
    return report (error, command);
  if (cli.verdict != NULL)
    hs_console_say (cli.verdict);
  save_index (cli.dump);
  save_index (cli.baseline);
  return cli.status;
}
