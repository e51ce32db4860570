#include "cli/hs-json.h"

static void
start_line (HsOutput *output)
{
  g_string_append_c (output->pending, '\n');
  for (uint32_t i = 0; i < 2 * output->json_depth; i++)
    g_string_append_c (output->pending, ' ');
}

/* A list's items and the top-level object's members each get a line, which suits grep and diff. */
static void
start_value (HsOutput *output, const char *key)
{
  GString *out = output->pending;

  if (output->json_needs_comma)
    g_string_append_c (out, ',');
  if (output->json_depth == 1 || (output->json_depth > 1 && key == NULL))
    start_line (output);
  else if (output->json_needs_comma)
    g_string_append_c (out, ' ');
  if (key != NULL)
    {
      g_string_append_c (out, '"');
      g_string_append (out, key);
      g_string_append (out, "\": ");
    }
  output->json_needs_comma = true;
}

static void
open_container (HsOutput *output, const char *key, char bracket)
{
  start_value (output, key);
  g_string_append_c (output->pending, bracket);
  output->json_depth++;
  output->json_needs_comma = false;
}

static void
close_container (HsOutput *output, char bracket)
{
  const bool is_last = --output->json_depth == 0;

  if (output->json_needs_comma && (bracket == ']' || is_last))
    start_line (output);
  g_string_append_c (output->pending, bracket);
  if (is_last)
    g_string_append_c (output->pending, '\n');
  output->json_needs_comma = true;
  hs_output_drain (output);
}

void
hs_json_open_object (HsOutput *output, const char *key)
{
  open_container (output, key, '{');
}

void
hs_json_close_object (HsOutput *output)
{
  close_container (output, '}');
}

void
hs_json_open_list (HsOutput *output, const char *key)
{
  open_container (output, key, '[');
}

void
hs_json_close_list (HsOutput *output)
{
  close_container (output, ']');
}

void
hs_json_add (HsOutput *output, const char *key, HsDatum value)
{
  start_value (output, key);
  hs_datum_append_json (&value, output->pending);
}
