#include "base/hs-units.h"
#include "cli/hs-command.h"
#include "cli/hs-console.h"
#include "cli/hs-json.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

static const HsColumn thread_columns[] = {
  { "name", NULL, 0 }, { "address", NULL, 0 }, { "retained", NULL, 0 }, { 0 }
};

static const HsColumn local_columns[] = {
  { "thread", NULL, HS_COLUMN_OPTIONAL },
  { "frame", NULL, HS_COLUMN_OPTIONAL },
  { "address", NULL, 0 },
  { "class", NULL, 0 },
  { "retained", NULL, 0 },
  { "preview", NULL, 0 },
  { 0 },
};

static HsDatum
retained_cell (const HsCli *cli, HsObject object)
{
  return object != HS_NO_OBJECT ? hs_datum_size (hs_analysis_retained (cli->analysis, object))
                                : HS_NULL_DATUM;
}

static void
add_row (const HsCli *cli, HsTable *table, const HsThread *thread, const char *frame,
         HsObject object)
{
  const bool exists = object != HS_NO_OBJECT;
  g_autofree char *preview = exists ? hs_describe_preview (cli->heap, object) : NULL;
  const HsDatum cells[] = {
    hs_datum_text (thread->name),
    hs_datum_text (frame),
    hs_datum_object (cli->heap, object),
    hs_datum_text (exists ? hs_cli_class_of (cli, object) : NULL),
    retained_cell (cli, object),
    hs_datum_text (preview),
  };

  hs_table_add (table, cells);
}

static void
add_locals (const HsCli *cli, HsTable *table, const HsThread *thread, const HsFrame *frame)
{
  for (guint i = 0; i < frame->locals->len; i++)
    add_row (cli, table, thread, frame->description, g_array_index (frame->locals, HsObject, i));
}

static void
print_json (HsCli *cli, const HsThread *threads, guint n_threads)
{
  const HsTableSpec locals_spec = { local_columns, HS_COLUMN_OPTIONAL, "locals", HS_NO_LIMIT };
  HsOutput *output = cli->output;
  HsTable *table = hs_cli_table (cli, thread_columns, 0);

  for (const HsThread *thread = threads; thread < threads + n_threads; thread++)
    {
      hs_table_open_row (table, (HsDatum[]){ hs_datum_text (thread->name),
                                             hs_datum_object (cli->heap, thread->object),
                                             retained_cell (cli, thread->object) });
      hs_json_open_list (output, "frames");
      for (guint i = 0; i < thread->frames->len; i++)
        {
          const HsFrame *frame = &g_array_index (thread->frames, HsFrame, i);

          hs_json_open_object (output, NULL);
          hs_json_add (output, "frame", hs_datum_text (frame->description));

          HsTable *locals = hs_table_begin (output, &locals_spec);
          add_locals (cli, locals, thread, frame);
          hs_table_end (locals, 0);
          hs_json_close_object (output);
        }
      hs_json_close_list (output);
      hs_table_close_row (table);
    }
  hs_table_end (table, 0);
}

static void
print_csv (HsCli *cli, const HsThread *threads, guint n_threads)
{
  HsTable *table = hs_table_begin (
      cli->output, &(HsTableSpec){ .columns = local_columns, .limit = HS_NO_LIMIT });

  for (const HsThread *thread = threads; thread < threads + n_threads; thread++)
    {
      add_row (cli, table, thread, NULL, thread->object);
      for (guint i = 0; i < thread->frames->len; i++)
        {
          const HsFrame *frame = &g_array_index (thread->frames, HsFrame, i);

          if (frame->locals->len == 0)
            add_row (cli, table, thread, frame->description, HS_NO_OBJECT);
          add_locals (cli, table, thread, frame);
        }
    }
  hs_table_end (table, 0);
}

static void
print_line (HsCli *cli, const char *indent, const char *label, HsObject object)
{
  if (object == HS_NO_OBJECT)
    {
      hs_output_line (cli->output, "%s%s", indent, label);
      return;
    }

  g_autofree char *address = hs_format_address (hs_object_address (cli->heap, object));
  g_autofree char *size = hs_format_size (hs_analysis_retained (cli->analysis, object));
  g_autofree char *line = g_strdup_printf (_ ("%s at %s retains %s"), label, address, size);
  hs_output_line (cli->output, "%s%s", indent, line);
}

static void
print_text (HsCli *cli, const HsThread *thread)
{
  g_autofree char *name = g_strconcat ("\"", thread->name, "\"", NULL);

  print_line (cli, "", name, thread->object);
  for (guint i = 0; i < thread->frames->len; i++)
    {
      const HsFrame *frame = &g_array_index (thread->frames, HsFrame, i);

      print_line (cli, "  ", frame->description, HS_NO_OBJECT);
      for (guint each = 0; each < frame->locals->len; each++)
        {
          const HsObject local = g_array_index (frame->locals, HsObject, each);
          g_autofree char *preview = hs_describe_preview (cli->heap, local);
          g_autofree char *label =
              *preview != '\0' && !(hs_heap_type_of (cli->heap, local)->flags & HS_TYPE_ARRAY)
                  ? hs_describe_object (cli->heap, local)
                  : hs_describe_kind (cli->heap, local);

          print_line (cli, "      ", label, local);
        }
    }
}

static bool
run_threads (HsCli *cli, GError **error)
{
  g_autoptr (GArray) all = hs_heap_threads (cli->heap, cli->progress, error);

  if (all == NULL)
    return false;

  const HsThread *threads = (const HsThread *) all->data;
  const guint n_shown = (guint) MIN (all->len, cli->request->limit);

  if (all->len == 0 && cli->output->format == HS_OUTPUT_TEXT)
    hs_output_line (cli->output, "%s", _ ("The dump lists no threads."));
  else if (all->len == 0)
    hs_console_warn (_ ("%s: The dump lists no threads."), cli->heap->display_name);
  else if (!hs_cli_analyse (cli, error))
    return false;

  if (cli->output->format == HS_OUTPUT_JSON)
    print_json (cli, threads, n_shown);
  else if (cli->output->format == HS_OUTPUT_CSV)
    print_csv (cli, threads, n_shown);
  else
    for (guint i = 0; i < n_shown; i++)
      {
        if (i > 0)
          hs_output_blank_line (cli->output);
        print_text (cli, &threads[i]);
      }
  hs_output_left_out (cli->output, all->len - n_shown);
  return true;
}

/* clang-format off */
const HsCommand hs_threads_command = {
  "threads", "FILE", 1, 1, 1, 0,
  N_("Threads, their stacks and their locals"),
  N_("Lists each thread with its stack frames, innermost first, and the objects that each frame "
     "holds, as far as the dump records them."),
  run_threads,
};
/* clang-format on */
