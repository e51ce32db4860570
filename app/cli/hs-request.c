#include "cli/hs-request.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

#define TEXT_ROWS 30

/* clang-format off */
static const HsOptionInfo options[HS_N_OPTIONS] = {
  [HS_OPTION_FORMAT] = { "format", "FORMAT", N_("text (the default), json or csv"), 0 },
  [HS_OPTION_LIMIT] = { "limit", "N", N_("Show N rows, or all with 0. Text shows 30 unless told"), 0 },
  [HS_OPTION_HELP] = { "help", NULL, N_("Show this help"), 'h' },
  [HS_OPTION_VERSION] = { "version", NULL, N_("Show the version"), 0 },

  [HS_OPTION_DUMP] = { "dump", "N", N_("Read the Nth dump of a file that holds several"), 0 },
  [HS_OPTION_MAPPING] = { "mapping", "FILE", N_("Restore names from an R8 or ProGuard mapping file"), 0 },
  [HS_OPTION_ASSEMBLIES] = { "assemblies", "FOLDER", N_("Look there for the names that a .NET dump lacks"), 0 },
  [HS_OPTION_JDK] = { "jdk", "VERSION", N_("Override the detected JDK version, as in 17"), 0 },
  [HS_OPTION_HEADER_SIZE] = { "header-size", "BYTES", N_("Override a JVM's header size: 8, 12 or 16"), 0 },
  [HS_OPTION_REFERENCE_SIZE] = { "reference-size", "BYTES", N_("Override a JVM's reference size: 4 or 8"), 0 },
  [HS_OPTION_ALIGNMENT] = { "alignment", "BYTES", N_("Override a JVM's object alignment: 8, 16, … 256"), 0 },
  [HS_OPTION_THREADS] = { "threads", "N", N_("Work in N threads instead of one for each core"), 0 },
  [HS_OPTION_NO_CACHE] = { "no-cache", NULL, N_("Neither read nor write a saved index"), 0 },

  [HS_OPTION_FILTER] = { "filter", "TEXT", N_("Only classes whose name holds TEXT, in any letter case"), 0 },
  [HS_OPTION_SPACE] = { "space", "SPACE", N_("Only one .NET generation or Android heap, as in gen2 or app"), 0 },
  [HS_OPTION_GROUP] = { "group", "GROUPING", N_("Gather the rows, in one of the ways named above"), 0 },
  [HS_OPTION_SORT] = { "sort", "KEY", N_("name, count, shallow, padding, retained or native"), 0 },
  [HS_OPTION_REVERSE] = { "reverse", NULL, N_("Turn the order round"), 0 },
  [HS_OPTION_SKIP] = { "skip", "N", N_("Start after the first N elements or entries"), 0 },
  [HS_OPTION_FOLD] = { "fold", NULL, N_("Fold the insides of collections, and long chains"), 0 },
  [HS_OPTION_NO_FOLD] = { "no-fold", NULL, N_("Show every object on the way"), 0 },
  [HS_OPTION_ALL] = { "all", NULL, N_("All of them, as described above"), 0 },
  [HS_OPTION_OUTPUT] = { "output", "FILE", N_("Draw the diagram into a .png or .svg file"), 'o' },
  [HS_OPTION_BY] = { "by", "ASPECT", N_("use (the default), strength or space"), 0 },
  [HS_OPTION_KIND] = { "kind", "KIND", N_("Only one of the kinds named above"), 0 },
  [HS_OPTION_SETTING] = { "setting", "SETTING", N_("Look closer at one of the settings listed without this"), 0 },
  [HS_OPTION_FAIL_OVER] = { "fail-over", "SIZE", N_("Exit with 3 if the heap grew by more than SIZE, as in 10MB"), 0 },
  [HS_OPTION_OLD_DUMP] = { "old-dump", "N", N_("As --dump, but for OLD alone"), 0 },
  [HS_OPTION_OLD_MAPPING] = { "old-mapping", "FILE", N_("As --mapping, but for OLD alone"), 0 },
};
/* clang-format on */

static const struct
{
  HsOption option;
  uint64_t least;
  uint64_t most;
} whole_numbers[] = {
  { HS_OPTION_LIMIT, 0, G_MAXINT64 },    { HS_OPTION_SKIP, 0, G_MAXINT64 },
  { HS_OPTION_THREADS, 1, G_MAXINT32 },  { HS_OPTION_DUMP, 1, G_MAXINT32 },
  { HS_OPTION_OLD_DUMP, 1, G_MAXINT32 }, { HS_OPTION_JDK, 5, 999 },
  { HS_OPTION_HEADER_SIZE, 8, 16 },      { HS_OPTION_REFERENCE_SIZE, 4, 8 },
  { HS_OPTION_ALIGNMENT, 8, 256 },
};

const HsOptionInfo *
hs_option_info (HsOption option)
{
  return &options[option];
}

bool
hs_usage_error (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (
      error, g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
  va_end (arguments);
  return false;
}

static bool
refuse_value (const HsRequest *request, HsOption option, GError **error)
{
  return hs_usage_error (error, _ ("--%s cannot be “%s”"), options[option].name,
                         request->texts[option]);
}

static bool
read_words (HsRequest *request, char **argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_auto (GStrv) arguments = g_strdupv (argv);
  GOptionEntry entries[HS_N_OPTIONS + 2] = { 0 };
  gboolean switches[HS_N_OPTIONS] = { 0 };

  /* Values are taken as file names are, byte for byte, whatever the locale's encoding. */
  for (size_t i = 0; i < HS_N_OPTIONS; i++)
    entries[i] = (GOptionEntry){
      .long_name = options[i].name,
      .short_name = options[i].letter,
      .arg = options[i].value != NULL ? G_OPTION_ARG_FILENAME : G_OPTION_ARG_NONE,
      .arg_data = options[i].value != NULL ? (void *) &request->texts[i] : &switches[i],
    };
  entries[HS_N_OPTIONS] = (GOptionEntry){ .long_name = G_OPTION_REMAINING,
                                          .arg = G_OPTION_ARG_FILENAME_ARRAY,
                                          .arg_data = &request->words };
  g_option_context_set_help_enabled (context, FALSE);
  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse_strv (context, &arguments, error))
    return false;

  if (request->words == NULL)
    request->words = g_new0 (char *, 1);
  for (size_t i = 0; i < HS_N_OPTIONS; i++)
    request->given |= (HsOptionSet) (switches[i] || request->texts[i] != NULL) << i;
  return true;
}

static bool
read_numbers (HsRequest *request, GError **error)
{
  uint64_t *numbers = request->numbers;

  for (size_t i = 0; i < G_N_ELEMENTS (whole_numbers); i++)
    {
      const HsOption option = whole_numbers[i].option;
      guint64 number = 0;

      if (hs_request_has (request, option) &&
          !g_ascii_string_to_unsigned (request->texts[option], 10, whole_numbers[i].least,
                                       whole_numbers[i].most, &number, NULL))
        return refuse_value (request, option, error);
      numbers[option] = number;
    }

  for (HsOption option = HS_OPTION_HEADER_SIZE; option <= HS_OPTION_REFERENCE_SIZE; option++)
    if (numbers[option] % 4 != 0)
      return refuse_value (request, option, error);
  if ((numbers[HS_OPTION_ALIGNMENT] & (numbers[HS_OPTION_ALIGNMENT] - 1)) != 0)
    return refuse_value (request, HS_OPTION_ALIGNMENT, error);
  if (hs_request_has (request, HS_OPTION_FAIL_OVER) &&
      !hs_parse_size (request->texts[HS_OPTION_FAIL_OVER], &numbers[HS_OPTION_FAIL_OVER]))
    return refuse_value (request, HS_OPTION_FAIL_OVER, error);
  return true;
}

static HsOpenOptions
open_options (const HsRequest *request)
{
  const uint64_t *numbers = request->numbers;

  return (HsOpenOptions){
    .shape.version = (uint32_t) numbers[HS_OPTION_JDK],
    .shape.header_size = (uint32_t) numbers[HS_OPTION_HEADER_SIZE],
    .shape.reference_size = (uint32_t) numbers[HS_OPTION_REFERENCE_SIZE],
    .shape.alignment = (uint32_t) numbers[HS_OPTION_ALIGNMENT],
    .mapping_path = request->texts[HS_OPTION_MAPPING],
    .assembly_path = request->texts[HS_OPTION_ASSEMBLIES],
    .dump_index = (uint32_t) MAX (numbers[HS_OPTION_DUMP], 1) - 1,
  };
}

HsRequest *
hs_request_parse (char **argv, GError **error)
{
  static const char *const formats[] = { "text", "json", "csv", NULL };
  g_autoptr (HsRequest) request = g_new0 (HsRequest, 1);
  uint32_t format = HS_OUTPUT_TEXT;

  if (!read_words (request, argv, error) || !read_numbers (request, error) ||
      !hs_request_choose (request, HS_OPTION_FORMAT, formats, &format, error))
    return NULL;

  request->format = format;
  request->open = open_options (request);
  request->limit = request->numbers[HS_OPTION_LIMIT];
  if (!hs_request_has (request, HS_OPTION_LIMIT) && format == HS_OUTPUT_TEXT)
    request->limit = TEXT_ROWS;
  else if (request->limit == 0)
    request->limit = HS_NO_LIMIT;
  return g_steal_pointer (&request);
}

void
hs_request_free (HsRequest *request)
{
  for (size_t i = 0; i < HS_N_OPTIONS; i++)
    g_free (request->texts[i]);
  g_strfreev (request->words);
  g_free (request);
}

bool
hs_request_choose (const HsRequest *request, HsOption option, const char *const *names,
                   uint32_t *choice, GError **error)
{
  if (!hs_request_has (request, option))
    return true;
  for (uint32_t i = 0; names[i] != NULL; i++)
    if (g_str_equal (names[i], request->texts[option]))
      {
        *choice = i;
        return true;
      }

  g_autofree char *choices = g_strjoinv (", ", (char **) names);
  return hs_usage_error (error, _ ("--%s cannot be “%s”. It is one of: %s"), options[option].name,
                         request->texts[option], choices);
}

bool
hs_request_order (const HsRequest *request, HsSortKey usual, HsSortOrder *order, GError **error)
{
  static const char *const keys[] = {
    [HS_SORT_NAME] = "name",
    [HS_SORT_COUNT] = "count",
    [HS_SORT_SHALLOW] = "shallow",
    [HS_SORT_PADDING] = "padding",
    [HS_SORT_RETAINED] = "retained",
    [HS_SORT_NATIVE] = "native",
    NULL,
  };
  uint32_t key = usual;

  if (!hs_request_choose (request, HS_OPTION_SORT, keys, &key, error))
    return false;
  order->key = key;
  order->ascending = (key == HS_SORT_NAME) != hs_request_has (request, HS_OPTION_REVERSE);
  return true;
}

bool
hs_request_check_options (const HsRequest *request, HsOptionSet allowed, GError **error)
{
  for (HsOption option = 0; option < HS_N_OPTIONS; option++)
    if (hs_request_has (request, option) && (allowed >> option & 1) == 0)
      return hs_usage_error (error, _ ("“%s” does not take --%s"), request->words[0],
                             options[option].name);
  return true;
}
