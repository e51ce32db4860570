#include "cli-run.h"

#include "support/hs-test-files.h"

#include <sys/wait.h>

const char *
sample (void)
{
  static char *path;

  if (path == NULL)
    path = hs_test_sample_dump ();
  return path;
}

Run *
run_script (const char *script, const char *const *arguments)
{
  g_autofree char *program =
      g_test_build_filename (G_TEST_BUILT, "..", "app", "cli", "heapsizer-cli", NULL);
  g_autofree char *cache = hs_test_scratch_path ("cache");
  g_autofree char *line = g_strconcat ("hs() { \"$PROGRAM\" \"$@\"; }; ", script, NULL);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) environment = g_get_environ ();
  g_autoptr (GError) error = NULL;
  Run *run = g_new0 (Run, 1);

  g_strv_builder_add_many (builder, "/bin/bash", "-o", "pipefail", "-c", line, "test", NULL);
  g_strv_builder_addv (builder, (const char **) arguments);
  environment = g_environ_setenv (environment, "PROGRAM", program, TRUE);
  environment = g_environ_setenv (environment, "SAMPLE", sample (), TRUE);
  environment = g_environ_setenv (environment, "XDG_CACHE_HOME", cache, TRUE);
  environment = g_environ_unsetenv (environment, "G_MESSAGES_DEBUG");

  g_auto (GStrv) argv = g_strv_builder_end (builder);
  g_spawn_sync (NULL, argv, environment, G_SPAWN_DEFAULT, NULL, NULL, &run->out, &run->err,
                &run->status, &error);
  g_assert_no_error (error);
  g_assert_true (WIFEXITED (run->status));
  run->status = WEXITSTATUS (run->status);
  if (*run->err != '\0')
    g_test_message ("%s: %s", script, run->err);
  return run;
}

void
run_free (Run *run)
{
  g_free (run->out);
  g_free (run->err);
  g_free (run);
}

JsonNode *
run_for_json (const char *const *arguments)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Run) run = run_script ("hs --format json \"$@\"", arguments);

  g_assert_cmpint (run->status, ==, 0);

  JsonNode *node = json_from_string (run->out, &error);
  g_assert_no_error (error);
  return node;
}

guint
n_rows (JsonNode *list)
{
  return json_array_get_length (json_node_get_array (list));
}

JsonObject *
row_at (JsonNode *list, guint index)
{
  return json_array_get_object_element (json_node_get_array (list), index);
}

JsonObject *
row_with (JsonNode *list, const char *key, const char *value)
{
  for (guint i = 0; i < n_rows (list); i++)
    if (g_strcmp0 (json_object_get_string_member (row_at (list, i), key), value) == 0)
      return row_at (list, i);
  g_error ("no row has the %s %s", key, value);
}

int64_t
number_of (JsonObject *row, const char *key)
{
  g_assert_true (json_node_get_value_type (json_object_get_member (row, key)) == G_TYPE_INT64);
  return json_object_get_int_member (row, key);
}

const char *
text_of (JsonObject *row, const char *key)
{
  g_assert_true (json_node_get_value_type (json_object_get_member (row, key)) == G_TYPE_STRING);
  return json_object_get_string_member (row, key);
}

int64_t
sum_of (JsonNode *list, const char *key)
{
  int64_t sum = 0;

  for (guint i = 0; i < n_rows (list); i++)
    sum += number_of (row_at (list, i), key);
  return sum;
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_command_tests ();
  add_insight_tests ();
  add_manner_tests ();
  return g_test_run ();
}
