/* The options, and how they are read. */

#include "cli/hs-request.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

#define TEXT_ROWS 30

/* clang-format off */
static const HsOptionInfo options[HS_N_OPTIONS] = {
  [HS_OPTION_FORMAT] = { .name = "format", .value = "FORMAT",
    .description = N_("text (the default), json or csv") },
  [HS_OPTION_LIMIT] = { .name = "limit", .value = "N", .most = G_MAXINT64,
    .description = N_("Show N rows, or all with 0. Text shows 30 unless told") },
  [HS_OPTION_HELP] = { .name = "help", .letter = 'h', .description = N_("Show this help") },
  [HS_OPTION_VERSION] = { .name = "version", .description = N_("Show the version") },

  [HS_OPTION_DUMP] = { .name = "dump", .value = "N", .least = 1, .most = G_MAXINT32,
    .description = N_("Read the Nth dump of a file that holds several") },
  [HS_OPTION_MAPPING] = { .name = "mapping", .value = "FILE",
    .description = N_("Restore names from an R8 or ProGuard mapping file") },
  [HS_OPTION_ASSEMBLIES] = { .name = "assemblies", .value = "FOLDER",
    .description = N_("Look there for the names that a .NET dump lacks") },
  [HS_OPTION_JDK] = { .name = "jdk", .value = "VERSION", .least = 5, .most = 999,
    .description = N_("Override the detected JDK version, as in 17") },
  [HS_OPTION_HEADER_SIZE] = { .name = "header-size", .value = "BYTES", .least = 8, .most = 16,
    .description = N_("Override a JVM's header size: 8, 12 or 16") },
  [HS_OPTION_REFERENCE_SIZE] = { .name = "reference-size", .value = "BYTES", .least = 4, .most = 8,
    .description = N_("Override a JVM's reference size: 4 or 8") },
  [HS_OPTION_ALIGNMENT] = { .name = "alignment", .value = "BYTES", .least = 8, .most = 256,
    .description = N_("Override a JVM's object alignment: 8, 16, … 256") },
  [HS_OPTION_THREADS] = { .name = "threads", .value = "N", .least = 1, .most = G_MAXINT32,
    .description = N_("Work in N threads instead of one for each core") },
  [HS_OPTION_NO_CACHE] = { .name = "no-cache",
    .description = N_("Neither read nor write a saved index") },

  [HS_OPTION_FILTER] = { .name = "filter", .value = "TEXT",
    .description = N_("Only rows whose name holds TEXT, in any letter case") },
  [HS_OPTION_SPACE] = { .name = "space", .value = "SPACE",
    .description = N_("Only one .NET generation or Android heap, as in gen2 or app") },
  [HS_OPTION_GROUP] = { .name = "group", .value = "GROUPING",
    .description = N_("Gather the rows, in one of the ways named above") },
  [HS_OPTION_SORT] = { .name = "sort", .value = "KEY",
    .description = N_("name, count, shallow, padding, retained or native") },
  [HS_OPTION_REVERSE] = { .name = "reverse", .description = N_("Turn the order round") },
  [HS_OPTION_SKIP] = { .name = "skip", .value = "N", .most = G_MAXINT64,
    .description = N_("Start after the first N elements or entries") },
  [HS_OPTION_FOLD] = { .name = "fold",
    .description = N_("Fold the insides of collections, and long chains") },
  [HS_OPTION_NO_FOLD] = { .name = "no-fold", .description = N_("Show every object on the way") },
  [HS_OPTION_ALL] = { .name = "all", .description = N_("Show every class or every path, as described above") },
  [HS_OPTION_OUTPUT] = { .name = "output", .value = "FILE", .letter = 'o',
    .description = N_("Draw the diagram into a .png or .svg file") },
  [HS_OPTION_BY] = { .name = "by", .value = "ASPECT",
    .description = N_("use (the default), strength or space") },
  [HS_OPTION_KIND] = { .name = "kind", .value = "KIND",
    .description = N_("Only one of the kinds named above") },
  [HS_OPTION_SETTING] = { .name = "setting", .value = "SETTING",
    .description = N_("Look closer at one of the settings listed without this") },
  [HS_OPTION_FAIL_OVER] = { .name = "fail-over", .value = "SIZE",
    .description = N_("Exit with 3 if the heap grew by more than SIZE, as in 10MB") },
  [HS_OPTION_OLD_DUMP] = { .name = "old-dump", .value = "N", .least = 1, .most = G_MAXINT32,
    .description = N_("As --dump, but for OLD alone") },
  [HS_OPTION_OLD_MAPPING] = { .name = "old-mapping", .value = "FILE",
    .description = N_("As --mapping, but for OLD alone") },
};
/* clang-format on */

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

  for (HsOption option = 0; option < HS_N_OPTIONS; option++)
    {
      guint64 number = 0;

      if (options[option].most != 0 && hs_request_has (request, option) &&
          !g_ascii_string_to_unsigned (request->texts[option], 10, options[option].least,
                                       options[option].most, &number, NULL))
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
  static const HsMedium media[] = { HS_FOR_TEXT, HS_FOR_JSON, HS_FOR_CSV };
  g_autoptr (HsRequest) request = g_new0 (HsRequest, 1);
  uint32_t format = 0;

  if (!read_words (request, argv, error) || !read_numbers (request, error) ||
      !hs_request_choose (request, HS_OPTION_FORMAT, formats, &format, error))
    return NULL;

  request->format = media[format];
  request->open = open_options (request);
  request->limit = request->numbers[HS_OPTION_LIMIT];
  if (!hs_request_has (request, HS_OPTION_LIMIT) && request->format == HS_FOR_TEXT)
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
hs_request_check_options (const HsRequest *request, HsOptionSet allowed, GError **error)
{
  for (HsOption option = 0; option < HS_N_OPTIONS; option++)
    if (hs_request_has (request, option) && (allowed >> option & 1) == 0)
      return hs_usage_error (error, _ ("“%s” does not take --%s"), request->words[0],
                             options[option].name);
  return true;
}
