/* Parses a mapping in one pass over its lines, into hash tables by the obfuscated names. */

#include "library/mapping/hs-mapping.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-mapped-file.h"
#include "base/hs-text.h"

#include <glib/gi18n.h>
#include <inttypes.h>

#define UTF8_MARK "\xef\xbb\xbf"
#define REMOVED_CLASS "R8$$REMOVED$$CLASS$$"
#define QUOTED_CHARS 60U
#define MAX_CANDIDATES_BYTES 120U

/* Stand where a field's key has the name of its primitive type. */
#define ANY_TYPE "*"
#define REFERENCE_TYPE ""

typedef struct
{
  const char *original;
  uint32_t n_fields;
  GHashTable *fields; /* From "type name" to the original name. NULL while there are none. */
} Class;

struct HsMapping
{
  GHashTable *classes; /* From the name in the dump to Class. */
  GStringChunk *strings;
};

typedef struct
{
  HsMapping *mapping;
  Class *klass; /* Whose members are being read. */
} Parser;

static void
class_free (void *data)
{
  Class *klass = data;

  g_clear_pointer (&klass->fields, g_hash_table_unref);
  g_free (klass);
}

void
hs_mapping_free (HsMapping *mapping)
{
  g_hash_table_unref (mapping->classes);
  g_string_chunk_free (mapping->strings);
  g_free (mapping);
}

static const char *
type_in_key (const char *type)
{
  static const char *const primitives[] = { "boolean", "byte",  "char",   "short", "int",
                                            "long",    "float", "double", NULL };

  return type != NULL && g_strv_contains (primitives, type) ? type : REFERENCE_TYPE;
}

static void
add_candidate (Parser *parser, const char *type, const char *name, const char *original)
{
  GStringChunk *strings = parser->mapping->strings;
  g_autofree char *key = g_strconcat (type, " ", name, NULL);
  const char *known = g_hash_table_lookup (parser->klass->fields, key);
  g_autofree char *joined = NULL;

  if (known != NULL)
    {
      if (g_str_equal (known, original) || g_str_has_suffix (known, "|…"))
        return;
      joined =
          g_strconcat (known, "|", strlen (known) < MAX_CANDIDATES_BYTES ? original : "…", NULL);
    }
  g_hash_table_insert (parser->klass->fields, g_string_chunk_insert_const (strings, key),
                       g_string_chunk_insert_const (strings, joined != NULL ? joined : original));
}

/* Kotlin allows spaces in a name. */
static bool
is_name (const char *text)
{
  return *text != '\0' && strpbrk (text, "\t():;,\"") == NULL && strstr (text, "->") == NULL;
}

/* @declaration is "type name". R8 qualifies the name of a field that it took from another class. */
static bool
read_field (Parser *parser, char *declaration, const char *name)
{
  char *space = strpbrk (declaration, " \t");

  if (space == NULL)
    return false;
  *space = '\0';

  const char *qualified = g_strchug (space + 1);
  const char *dot = strrchr (qualified, '.');
  const char *original = dot != NULL ? dot + 1 : qualified;
  if (!is_name (declaration) || !is_name (qualified) || !is_name (original) || !is_name (name))
    return false;

  if (parser->klass->fields == NULL)
    parser->klass->fields = g_hash_table_new (g_str_hash, g_str_equal);
  parser->klass->n_fields++;
  add_candidate (parser, type_in_key (declaration), name, original);
  add_candidate (parser, ANY_TYPE, name, original);
  return true;
}

/* "1:4:void run(int):20:23", where the line numbers are optional. */
static bool
is_method (const char *declaration)
{
  const char *open = strchr (declaration, '(');
  const char *close = strrchr (declaration, ')');

  return open != NULL && close != NULL && open < close &&
         close[1 + strspn (close + 1, "0123456789: ")] == '\0';
}

/* Like read_line (). */
static const char *
read_class (Parser *parser, const char *original, const char *name)
{
  HsMapping *mapping = parser->mapping;

  if (!is_name (original) || !is_name (name))
    return N_ ("This is not a class, a field or a method");

  /* No dump has a removed class. R8 and L8 both number theirs from 0, and the build joins them. */
  parser->klass = g_hash_table_lookup (mapping->classes, name);
  if (parser->klass != NULL)
    return g_str_equal (parser->klass->original, original) || g_str_has_prefix (name, REMOVED_CLASS)
               ? NULL
               : N_ ("An earlier line gives the same new name to another class");

  parser->klass = g_new0 (Class, 1);
  parser->klass->original = g_string_chunk_insert (mapping->strings, original);
  g_hash_table_insert (mapping->classes, g_string_chunk_insert (mapping->strings, name),
                       parser->klass);
  return NULL;
}

/* Returns what is wrong with @line, untranslated, or NULL. Cuts the line into pieces. */
static const char *
read_line (Parser *parser, char *line)
{
  char *arrow = strstr (line, "->");

  if (arrow == NULL)
    return N_ ("There is no “->” between an original name and a new one");
  *arrow = '\0';

  char *original = g_strchomp (line);
  char *name = g_strstrip (arrow + 2);
  if (g_str_has_suffix (name, ":"))
    {
      name[strlen (name) - 1] = '\0';
      return read_class (parser, original, g_strchomp (name));
    }
  if (is_name (original) && strchr (original, ' ') == NULL)
    return N_ ("A class needs a colon after its new name, and a field needs a type");
  if (parser->klass == NULL)
    return N_ ("A field or method comes before any class");
  if ((is_method (original) && *name != '\0') || read_field (parser, original, name))
    return NULL;
  return N_ ("This is not a class, a field or a method");
}

/* Files that were joined have a byte-order mark in the middle. */
static const char *
skip_indent (const char *at, const char *end)
{
  if (end - at >= 3 && memcmp (at, UTF8_MARK, 3) == 0)
    at += 3;
  while (at < end && g_ascii_isspace (*at))
    at++;
  return at;
}

static const char *
check_and_read_line (Parser *parser, const char *start, size_t size)
{
  if (size > HS_MAX_NAME_BYTES)
    return N_ ("The line is too long");
  if (!g_utf8_validate_len (start, size, NULL))
    return N_ ("The text is not UTF-8 or UTF-16");

  g_autofree char *line = g_strndup (start, size);
  return read_line (parser, line);
}

static void
report_line (uint64_t number, const char *problem, const char *line, size_t size, GError **error)
{
  g_autofree char *digits = g_strdup_printf ("%" PRIu64, number);
  g_autofree char *text =
      hs_text_decode ((const uint8_t *) line, size, HS_ENCODING_UTF8, QUOTED_CHARS);
  g_autofree char *quoted = hs_text_quote (text);

  /* Translators: a line's number, what is wrong with it, and its text. */
  g_set_error (error, HS_ERROR, HS_ERROR_MALFORMED,
               _ ("Cannot read line %s of the mapping. %s: %s"), digits, gettext (problem), quoted);
}

static bool
read_lines (Parser *parser, const char *at, const char *end, HsProgress *progress, GError **error)
{
  for (uint64_t number = 1; at < end; number++)
    {
      const char *line_end = at;

      while (line_end < end && *line_end != '\n' && *line_end != '\r')
        line_end++;

      const char *line = skip_indent (at, line_end);
      const size_t size = (size_t) (line_end - line);
      const char *problem =
          size > 0 && *line != '#' ? check_and_read_line (parser, line, size) : NULL;
      if (problem != NULL)
        {
          report_line (number, problem, line, size, error);
          return false;
        }
      if (!hs_progress_step (progress, number, error))
        return false;
      at = line_end;
      at += at < end && *at == '\r';
      at += at < end && *at == '\n';
    }
  return true;
}

/* Returns NULL for UTF-8. Without a byte-order mark, the first character is taken to be ASCII. */
static const char *
detect_wide_encoding (const uint8_t *bytes, size_t size)
{
  if (size < 2)
    return NULL;

  const bool is_little = (bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] != 0 && bytes[1] == 0);
  if (is_little)
    return size >= 4 && bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] == 0)
    return "UTF-32BE";
  return bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff) ? "UTF-16BE" : NULL;
}

/* Where the text stops being valid, the result ends with a byte that is not UTF-8 either, so that
 * the fault is reported with its line. */
static GString *
convert_to_utf8 (const uint8_t *bytes, size_t size, const char *encoding)
{
  GIConv converter = g_iconv_open ("UTF-8", encoding);
  GString *text = g_string_new (NULL);
  char *in = (char *) bytes;
  size_t in_left = size;

  for (size_t before = 0; in_left > 0 && in_left != before;)
    {
      char buffer[4096];
      char *out = buffer;
      size_t out_left = sizeof buffer;

      before = in_left;
      g_iconv (converter, &in, &in_left, &out, &out_left);
      g_string_append_len (text, buffer, out - buffer);
    }
  if (in_left > 0)
    g_string_append_c (text, '\xff');
  g_iconv_close (converter);
  return text;
}

HsMapping *
hs_mapping_parse (const uint8_t *bytes, size_t size, HsProgress *progress, GError **error)
{
  const char *encoding = detect_wide_encoding (bytes, size);
  g_autoptr (GString) converted = encoding != NULL ? convert_to_utf8 (bytes, size, encoding) : NULL;
  const char *text = converted != NULL ? converted->str : (const char *) bytes;
  const size_t length = converted != NULL ? converted->len : size;
  g_autoptr (HsMapping) mapping = g_new0 (HsMapping, 1);
  Parser parser = { .mapping = mapping };

  mapping->classes = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, class_free);
  mapping->strings = g_string_chunk_new (1 << 16);
  hs_progress_begin (progress, _ ("Reading the mapping"), 0);
  if (length > 0 && !read_lines (&parser, text, text + length, progress, error))
    return NULL;
  return g_steal_pointer (&mapping);
}

HsMapping *
hs_mapping_load (const char *path, HsProgress *progress, GError **error)
{
  g_autoptr (HsMappedFile) file = hs_mapped_file_open (path, error);
  HsMapping *mapping =
      file != NULL ? hs_mapping_parse (file->data, file->size, progress, error) : NULL;

  if (mapping == NULL)
    {
      g_autofree char *name = hs_text_escape (path);

      g_prefix_error (error, "%s: ", name);
    }
  return mapping;
}

char *
hs_mapping_class (const HsMapping *mapping, const char *class_name)
{
  const size_t length = strcspn (class_name, "[");
  g_autofree char *element = g_strndup (class_name, length);
  const Class *klass = g_hash_table_lookup (mapping->classes, element);

  return klass != NULL ? g_strconcat (klass->original, class_name + length, NULL) : NULL;
}

uint32_t
hs_mapping_count_fields (const HsMapping *mapping, const char *class_name)
{
  const Class *klass = g_hash_table_lookup (mapping->classes, class_name);

  return klass != NULL ? klass->n_fields : 0;
}

static const char *
find_field (const Class *klass, const char *type, const char *name)
{
  g_autofree char *key = g_strconcat (type, " ", name, NULL);

  return g_hash_table_lookup (klass->fields, key);
}

bool
hs_mapping_has_field (const HsMapping *mapping, const char *class_name, const char *field_name,
                      const char *primitive)
{
  const Class *klass = g_hash_table_lookup (mapping->classes, class_name);

  return klass != NULL && klass->fields != NULL &&
         find_field (klass, type_in_key (primitive), field_name) != NULL;
}

const char *
hs_mapping_field (const HsMapping *mapping, const char *class_name, const char *field_name,
                  const char *primitive)
{
  const Class *klass = g_hash_table_lookup (mapping->classes, class_name);

  if (klass == NULL || klass->fields == NULL)
    return NULL;

  /* R8 may have changed the type, as when it turns an enum into an int. */
  const char *of_same_type = find_field (klass, type_in_key (primitive), field_name);
  return of_same_type != NULL ? of_same_type : find_field (klass, ANY_TYPE, field_name);
}
