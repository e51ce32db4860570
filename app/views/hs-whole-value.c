/* Writes out an object's value for the clipboard. Time and memory are in proportion to the text,
 * which the caller bounds. */

#include "views/hs-whole-value.h"

#include "heap/hs-describe.h"

#include <inttypes.h>

#define ELEMENTS_AT_ONCE 4096U

typedef struct
{
  const HsHeap *heap;
  GString *text;
  size_t max_chars;
  bool is_cut;
  uint64_t n_items;
  HsProgress *progress;
} Writer;

/* The characters of a string or a builder; else NULL. */
static char *
read_text (Writer *writer, HsObject object)
{
  const HsHeap *heap = writer->heap;
  char *text = hs_object_text (heap, object, writer->max_chars);

  if (text == NULL)
    text = hs_object_builder_text (heap, object, writer->max_chars);
  writer->is_cut |= text != NULL && (size_t) g_utf8_strlen (text, -1) > writer->max_chars;
  return text;
}

/* Numbers are not grouped, so that other programs can read them. */
static void
append_value (Writer *writer, HsValue value)
{
  g_autofree char *text = value.kind == HS_VALUE_OBJECT ? read_text (writer, value.object) : NULL;
  g_autofree char *words = NULL;

  if (text != NULL)
    words = hs_text_quote (text);
  else if (value.value_type == 0 && value.kind == HS_VALUE_SIGNED)
    words = g_strdup_printf ("%" PRId64, value.integer);
  else if (value.value_type == 0 && value.kind == HS_VALUE_UNSIGNED)
    words = g_strdup_printf ("%" PRIu64, value.bits);
  else
    words = hs_describe_value (writer->heap, value);
  g_string_append (writer->text, words);
}

/* Returns false if there is no room for another line. */
static bool
begin_line (Writer *writer)
{
  writer->is_cut |= writer->text->len >= writer->max_chars;
  if (writer->is_cut || !hs_progress_step (writer->progress, writer->n_items, NULL))
    return false;
  if (writer->n_items++ > 0)
    g_string_append_c (writer->text, '\n');
  return true;
}

static bool
append_entry (HsValue key, HsValue value, void *data)
{
  Writer *writer = data;

  if (!begin_line (writer))
    return false;
  if (key.kind != HS_VALUE_NONE)
    {
      append_value (writer, key);
      g_string_append (writer->text, " = ");
    }
  append_value (writer, value);
  return true;
}

/* A member of a struct needs its name, as in "[3].x = 1". */
static bool
append_element (Writer *writer, const HsField *element)
{
  if (!begin_line (writer))
    return false;
  if (!g_str_has_suffix (element->name, "]"))
    g_string_append_printf (writer->text, "%s = ", element->name);
  append_value (writer, element->value);
  return true;
}

static void
append_elements (Writer *writer, HsObject array)
{
  for (uint64_t at = 0; at < hs_object_length (writer->heap, array); at += ELEMENTS_AT_ONCE)
    {
      g_autoptr (GArray) elements = hs_object_elements (writer->heap, array, at, ELEMENTS_AT_ONCE);

      for (guint i = 0; i < elements->len; i++)
        if (!append_element (writer, &g_array_index (elements, HsField, i)))
          return;
    }
}

static void
append_hex (Writer *writer, const HsContents *contents)
{
  static const char digits[] = "0123456789abcdef";
  const uint64_t size = MIN (contents->size, writer->max_chars / 2);

  writer->is_cut = size < contents->size;
  for (uint64_t i = 0; i < size; i++)
    {
      g_string_append_c (writer->text, digits[contents->bytes[i] >> 4]);
      g_string_append_c (writer->text, digits[contents->bytes[i] & 15]);
    }
}

/* The elements are read one by one, as only the reader knows their byte order. */
static void
append_characters (Writer *writer, HsObject array, uint64_t length)
{
  const uint64_t n_units = MIN (length, writer->max_chars);
  g_autoptr (GByteArray) units = g_byte_array_new ();

  for (uint64_t at = 0; at < n_units && hs_progress_check (writer->progress, NULL);
       at += ELEMENTS_AT_ONCE)
    {
      g_autoptr (GArray) elements = hs_object_elements (
          writer->heap, array, at, (uint32_t) MIN (ELEMENTS_AT_ONCE, n_units - at));

      for (guint i = 0; i < elements->len; i++)
        {
          const uint64_t unit = g_array_index (elements, HsField, i).value.bits;

          g_byte_array_append (units, (uint8_t[]){ (uint8_t) unit, (uint8_t) (unit >> 8) }, 2);
        }
    }

  g_autofree char *text = hs_text_decode (units->data, units->len, HS_ENCODING_UTF16_LE, n_units);
  g_string_append (writer->text, text);
  writer->is_cut = n_units < length;
}

/* Returns false if the dump lacks the array's values. */
static bool
append_array (Writer *writer, HsObject array)
{
  const uint64_t length = hs_object_length (writer->heap, array);
  g_autoptr (GArray) elements = hs_object_elements (writer->heap, array, 0, 1);
  const HsValueKind kind =
      elements->len > 0 ? g_array_index (elements, HsField, 0).value.kind : HS_VALUE_NONE;
  HsContents contents;

  if (kind == HS_VALUE_NONE)
    return length == 0 && hs_heap_has_contents (writer->heap);
  if (kind == HS_VALUE_CHAR && elements->len == 1)
    append_characters (writer, array, length);
  else if (kind != HS_VALUE_BOOLEAN && hs_object_contents (writer->heap, array, &contents) &&
           contents.size == length)
    append_hex (writer, &contents);
  else
    append_elements (writer, array);
  return true;
}

static char *
describe (const HsHeap *heap, HsObject object)
{
  g_autofree char *preview = hs_describe_preview (heap, object);
  const bool is_array = (hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY) != 0;

  return *preview != '\0' && !is_array ? g_steal_pointer (&preview)
                                       : hs_describe_object (heap, object);
}

char *
hs_whole_value (const HsHeap *heap, HsObject object, size_t max_chars, bool *is_cut,
                HsProgress *progress, GError **error)
{
  g_autoptr (GString) lines = g_string_new (NULL);
  Writer writer = { .heap = heap, .text = lines, .max_chars = max_chars, .progress = progress };
  g_autofree char *text = read_text (&writer, object);
  HsCollection collection;

  if (text == NULL && hs_object_collection (heap, object, &collection))
    hs_object_each_entry (heap, object, append_entry, &writer);
  else if (text == NULL && !((hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY) &&
                             append_array (&writer, object)))
    text = describe (heap, object);
  *is_cut = writer.is_cut;
  if (!hs_progress_check (progress, error))
    return NULL;
  return text != NULL ? g_steal_pointer (&text) : g_string_free (g_steal_pointer (&lines), false);
}
