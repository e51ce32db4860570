#include "heap/hs-describe.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

#define PREVIEW_CHARS 120

static char *
describe_array_kind (const HsHeap *heap, HsObject array)
{
  const char *name = hs_heap_type_of (heap, array)->simple_name;
  const char *arguments_end = strrchr (name, '>');
  const char *bracket = strchr (arguments_end != NULL ? arguments_end : name, '[');

  if (bracket == NULL || bracket[1] != ']' || heap->ops->length == NULL)
    return g_strdup (name);
  return g_strdup_printf ("%.*s[%" PRIu64 "%s", (int) (bracket - name), name,
                          hs_object_length (heap, array), bracket + 1);
}

char *
hs_describe_kind (const HsHeap *heap, HsObject object)
{
  const HsType *type = hs_heap_type_of (heap, object);
  const HsTypeId represented = hs_object_represented_type (heap, object);

  if (represented != HS_NO_TYPE)
    return g_strconcat ("class ", hs_heap_type (heap, represented)->simple_name, NULL);
  if (type->flags & HS_TYPE_ARRAY)
    return describe_array_kind (heap, object);
  return g_strdup (type->simple_name);
}

static char *
describe_amount (uint64_t amount, bool are_entries)
{
  g_autofree char *count = hs_format_count (amount);

  if (are_entries)
    return g_strdup_printf (ngettext ("%s entry", "%s entries", hs_plural (amount)), count);
  return g_strdup_printf (ngettext ("%s item", "%s items", hs_plural (amount)), count);
}

char *
hs_describe_preview (const HsHeap *heap, HsObject object)
{
  const HsTypeId represented = hs_object_represented_type (heap, object);
  g_autofree char *text = hs_object_text (heap, object, PREVIEW_CHARS);
  HsCollection collection;

  if (text != NULL)
    return hs_text_quote (text);
  if (represented != HS_NO_TYPE)
    return g_strconcat ("class ", hs_heap_type (heap, represented)->name, NULL);
  if (hs_object_collection (heap, object, &collection))
    return describe_amount (collection.size, collection.kind == HS_COLLECTION_MAP);
  if ((hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY) && heap->ops->length != NULL)
    return describe_amount (hs_object_length (heap, object), false);

  char *preview = heap->library != NULL ? heap->library->preview (heap, object) : NULL;
  if (preview == NULL && heap->ops->preview != NULL)
    preview = heap->ops->preview (heap, object);
  return preview != NULL ? preview : g_strdup ("");
}

char *
hs_describe_object (const HsHeap *heap, HsObject object)
{
  const HsTypeFlags flags = hs_heap_type_of (heap, object)->flags;
  g_autofree char *kind = hs_describe_kind (heap, object);

  if (hs_object_represented_type (heap, object) != HS_NO_TYPE)
    return g_steal_pointer (&kind);

  g_autofree char *preview = flags & HS_TYPE_ARRAY ? NULL : hs_describe_preview (heap, object);
  if (preview == NULL || *preview == '\0')
    return g_strdup_printf ("%s 0x%" PRIx64, kind, hs_object_address (heap, object));
  if (flags & HS_TYPE_STRING)
    return g_steal_pointer (&preview);
  return g_strconcat (kind, flags & HS_TYPE_COLLECTION ? ", " : " ", preview, NULL);
}

static char *
describe_character (uint64_t unit)
{
  char utf8[8] = { 0 };

  if (unit > 0x10ffff || !g_unichar_isprint ((gunichar) unit))
    return g_strdup_printf ("'\\u%04" PRIx64 "'", unit);
  g_unichar_to_utf8 ((gunichar) unit, utf8);

  g_autofree char *escaped = hs_text_escape (utf8);
  return g_strconcat (unit == '\'' || unit == '\\' ? "'\\" : "'", escaped, "'", NULL);
}

static char *
describe_signed (int64_t integer)
{
  g_autofree char *count =
      hs_format_count (integer < 0 ? 0 - (uint64_t) integer : (uint64_t) integer);

  return g_strconcat (integer < 0 ? "-" : "", count, NULL);
}

/* With the fewest digits that still read back as the same number. */
static char *
describe_real (double real, bool is_float)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan (real))
    return g_strdup ("NaN");
  if (isinf (real))
    return g_strdup (real < 0 ? "-Infinity" : "Infinity");
  for (int digits = is_float ? 6 : 15; digits <= 17; digits++)
    {
      char format[8];

      g_snprintf (format, sizeof format, "%%.%dg", digits);

      const double again = g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, real), NULL);
      if (is_float ? (float) again == (float) real : again == real)
        break;
    }
  return g_strconcat (text, strpbrk (text, ".e") == NULL ? ".0" : "", NULL);
}

char *
hs_describe_value (const HsHeap *heap, HsValue value)
{
  if (value.value_type != 0)
    return heap->ops->preview_value (heap, value);
  switch (value.kind)
    {
    case HS_VALUE_NULL:
      return g_strdup ("null");
    case HS_VALUE_OBJECT:
      return hs_describe_object (heap, value.object);
    case HS_VALUE_DANGLING:
      {
        g_autofree char *address = hs_format_address (value.bits);

        return g_strdup_printf (_ ("%s, not in the dump"), address);
      }
    case HS_VALUE_BOOLEAN:
      return g_strdup (value.bits != 0 ? "true" : "false");
    case HS_VALUE_CHAR:
      return describe_character (value.bits);
    case HS_VALUE_SIGNED:
      return describe_signed (value.integer);
    case HS_VALUE_UNSIGNED:
      return hs_format_count (value.bits);
    case HS_VALUE_FLOAT:
    case HS_VALUE_DOUBLE:
      return describe_real (value.real, value.kind == HS_VALUE_FLOAT);
    case HS_VALUE_RAW:
      return hs_format_address (value.bits);
    case HS_VALUE_NONE:
    default:
      return g_strdup ("");
    }
}

/* What comes before the name, or NULL. */
static char *
describe_entry (const HsHeap *heap, const HsReference *reference)
{
  switch (reference->kind)
    {
    case HS_REFERENCE_ELEMENT:
      return g_strdup_printf ("[%" PRIu64 "]", reference->index);
    case HS_REFERENCE_MAP_VALUE:
      {
        g_autofree char *key = hs_describe_value (heap, reference->key);

        return g_strconcat ("[", key, "]", NULL);
      }
    case HS_REFERENCE_MAP_KEY:
      return g_strdup (C_ ("of a map", "key"));
    case HS_REFERENCE_SET_MEMBER:
      return g_strdup (C_ ("of a set", "member"));
    default:
      return NULL;
    }
}

char *
hs_describe_reference (const HsHeap *heap, const HsReference *reference)
{
  const bool is_static = reference->kind == HS_REFERENCE_STATIC;
  const bool is_thread_static = reference->kind == HS_REFERENCE_THREAD_STATIC;
  g_autofree char *entry = describe_entry (heap, reference);
  g_autofree char *name = hs_text_escape (reference->name != NULL ? reference->name : "");
  GString *text = g_string_new (entry);

  /* A root has no holder to show its class. */
  if (reference->is_root && (is_static || is_thread_static) && reference->owner != HS_NO_TYPE)
    g_string_append (text, hs_heap_type (heap, reference->owner)->simple_name);
  g_string_append_printf (text, "%s%s", text->len > 0 && *name != '\0' ? "." : "", name);
  if (is_static)
    g_string_prepend (text, HS_STATIC);
  if (is_thread_static)
    {
      g_autofree char *field = g_strdup (text->str);

      g_string_printf (text, _ ("thread static %s"), field);
    }
  if (!reference->is_root && reference->strength != HS_STRENGTH_STRONG)
    g_string_append_printf (text, "%s(%s)", text->len > 0 ? " " : "",
                            hs_strength_label (reference->strength));
  return g_string_free (text, FALSE);
}

char *
hs_describe_runtime (const HsHeap *heap)
{
  g_autofree char *name = hs_heap_runtime_name (heap);

  return g_strconcat (name, *heap->traits != '\0' ? " · " : "", heap->traits, NULL);
}

/* A fact whose id ends in "_bytes" holds bare digits, for the sake of scripts. */
char *
hs_describe_fact (const HsFact *fact)
{
  guint64 bytes;

  if (g_str_has_suffix (fact->id, "_bytes") &&
      g_ascii_string_to_unsigned (fact->value, 10, 0, G_MAXUINT64, &bytes, NULL))
    return hs_format_count (bytes);
  return g_strdup (fact->value);
}

const char *
hs_describe_lost_root (const HsHeap *heap)
{
  return heap->lost_root_label != NULL ? heap->lost_root_label
                                       : _ ("assumed, as the roots were lost");
}
