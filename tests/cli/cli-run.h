#pragma once

#include <json-glib/json-glib.h>
#include <stdbool.h>
#include <stdint.h>

/* One run of the real program. */
typedef struct
{
  int status;
  char *out;
  char *err;
} Run;

/* Runs a line of shell, in which `hs` is the program, $SAMPLE the sample dump and $1 and so on the
 * further arguments, which end in NULL. */
Run *run_script (const char *script, const char *const *arguments);
#define run_shell(script, ...) run_script ((script), (const char *[]){ __VA_ARGS__ })

void run_free (Run *run);

/* Runs the program, which must succeed, with these arguments and "--format json". */
JsonNode *run_for_json (const char *const *arguments);
#define run_json(...) run_for_json ((const char *[]){ __VA_ARGS__ })

/* The path of the sample dump. */
const char *sample (void);

guint n_rows (JsonNode *list);
JsonObject *row_at (JsonNode *list, guint index);

/* The first row in which @key has the text @value. There must be one. */
JsonObject *row_with (JsonNode *list, const char *key, const char *value);

/* These fail the test unless there is such a member, of that type. */
int64_t number_of (JsonObject *row, const char *key);
const char *text_of (JsonObject *row, const char *key);

int64_t sum_of (JsonNode *list, const char *key);

void add_command_tests (void);
void add_insight_tests (void);
void add_manner_tests (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)
