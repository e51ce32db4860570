#include "cli/hs-help.h"

#include "base/hs-text.h"
#include "export/hs-text-grid.h"

#include <glib/gi18n.h>

#define LINE_WIDTH 80U

/* Chinese has no spaces: a line may end between any two of its letters. */
static bool
is_ideograph (gunichar c)
{
  return g_unichar_break_type (c) == G_UNICODE_BREAK_IDEOGRAPHIC;
}

static const char *
find_line_end (const char *text)
{
  const char *end = NULL;
  const char *at = text;
  gunichar previous = 0;

  for (size_t width = 0; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar c = g_utf8_get_char (at);

      if (c == ' ' || (is_ideograph (previous) && is_ideograph (c)))
        end = at;
      width += hs_text_char_width (c);
      if (width > LINE_WIDTH && end != NULL)
        return end;
      previous = c;
    }
  return at;
}

static void
print_paragraph (HsOutput *output, const char *text)
{
  hs_output_end_line (output);
  while (*text != '\0')
    {
      const char *end = find_line_end (text);

      hs_output_line (output, "%.*s", (int) (end - text), text);
      text = end + strspn (end, " ");
    }
}

static HsTextGrid *
begin_section (HsOutput *output, const char *heading)
{
  print_paragraph (output, heading);
  return hs_text_grid_new (output, "  ", 2, 0, false);
}

static void
print_options (HsOutput *output, const char *heading, HsOptionSet options)
{
  if (options == 0)
    return;

  HsTextGrid *grid = begin_section (output, heading);
  for (HsOption option = 0; option < HS_N_OPTIONS; option++)
    {
      const HsOptionInfo *info = hs_option_info (option);
      g_autoptr (GString) usage = g_string_new (NULL);

      if (info->letter != 0)
        g_string_append_printf (usage, "-%c, ", info->letter);
      g_string_append_printf (usage, "--%s", info->name);
      if (info->value != NULL)
        g_string_append_printf (usage, " %s", info->value);
      if (!(options >> option & 1))
        continue;
      hs_text_grid_add (grid, g_strdup (usage->str));
      hs_text_grid_add (grid, g_strdup (gettext (info->description)));
    }
  hs_text_grid_finish (grid);
}

static void
print_commands (HsOutput *output)
{
  HsTextGrid *grid = begin_section (output, _ ("Commands:"));

  for (const HsCommand *command = hs_commands; command->name != NULL; command++)
    {
      hs_text_grid_add (grid, g_strconcat (command->name, " ", command->operands, NULL));
      hs_text_grid_add (grid, g_strdup (gettext (command->summary)));
    }
  hs_text_grid_finish (grid);
}

void
hs_help_print (HsOutput *output, const HsCommand *command)
{
  if (command != NULL)
    {
      const HsOptionSet options = hs_command_options (command);

      hs_output_line (output, _ ("Usage: heapsizer-cli %s %s [OPTIONS]"), command->name,
                      command->operands);
      print_paragraph (output, gettext (command->details));
      print_options (output, _ ("Options:"), options & ~HS_READING_OPTIONS & ~HS_OPTION (VERSION));
      print_options (output, _ ("Reading the dump:"), options & HS_READING_OPTIONS);
      return;
    }

  hs_output_line (output, "%s", _ ("Usage: heapsizer-cli COMMAND FILE [ARGUMENT] [OPTIONS]"));
  print_paragraph (output, _ ("Explores a Java, Android or .NET heap dump, packed or not. A FILE "
                              "of - is standard input."));
  print_commands (output);
  print_options (output, _ ("Options:"), HS_GENERAL_OPTIONS);
  print_options (output, _ ("Reading the dump:"), HS_READING_OPTIONS);
  print_paragraph (output, _ ("“heapsizer-cli COMMAND --help” says more about a command. The exit "
                              "status is 0 when done, 1 if the file or the request cannot be "
                              "served, 2 for wrong usage, and 3 from --fail-over."));
}
