/* Flattens a layout's tree of spans into the parts that a diagram shows, each with its text. An
 * array shows its first elements and then one part for the rest. */

#include "diagram/hs-parts.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "heap/hs-type-name.h"

#include <glib/gi18n.h>
#include <inttypes.h>

/* Elements are shown one by one up to here, and further if the array ends within two more rows. */
#define ELEMENT_BYTES 16
#define SHORT_REST_BYTES 16
#define FEWEST_ELEMENTS 2

#define MAX_DRAWN_PARTS 200
#define MAX_STACKED_PARTS 12
#define MAX_TOOLTIP_CHARS 300

typedef struct
{
  const HsHeap *heap;
  GArray *parts;
  GStringChunk *strings;
} Builder;

/* Where a span stands. */
typedef struct
{
  const char *path;
  const char *owner;
  uint32_t depth;
  bool in_elements;
} Nesting;

char *
hs_describe_bytes (uint64_t bytes)
{
  g_autofree char *count = hs_format_count (bytes);

  return g_strdup_printf (ngettext ("%s byte", "%s bytes", hs_plural (bytes)), count);
}

static const char *
keep (GStringChunk *strings, char *text)
{
  g_autofree char *owned = text;

  return g_string_chunk_insert_const (strings, owned);
}

static char *
escape (const char *text)
{
  return hs_text_escape (text != NULL ? text : "");
}

static char *
shorten_type (const char *name)
{
  g_autofree char *escaped = escape (name);

  return hs_type_name_simple (escaped);
}

static void
append_line (GString *lines, char *line)
{
  g_autofree char *owned = line;
  g_autofree char *cut =
      hs_text_decode ((const uint8_t *) owned, strlen (owned), HS_ENCODING_UTF8, MAX_TOOLTIP_CHARS);

  if (*cut != '\0')
    g_string_append_printf (lines, "%s%s", lines->len > 0 ? "\n" : "", cut);
}

static char *
describe_part (const HsPart *part, const char *full_type, const char *full_owner)
{
  GString *lines = g_string_new (NULL);
  g_autofree char *type = escape (full_type);
  g_autofree char *owner = escape (full_owner);
  g_autofree char *bytes = hs_describe_bytes (part->size);
  g_autofree char *offset = g_strdup_printf ("%" PRId64, part->offset);

  append_line (lines, g_strconcat (type, *type != '\0' ? " " : "", part->path, NULL));
  append_line (lines, g_strdup (part->value));
  /* Translators: as in "4 bytes at offset 12". */
  append_line (lines, g_strdup_printf (_ ("%s at offset %s"), bytes, offset));
  if (*owner != '\0')
    append_line (lines, g_strdup_printf (_ ("Declared by %s"), owner));
  if (part->kind == HS_SPAN_HIDDEN)
    append_line (lines, g_strdup (_ ("Added by the runtime, and not listed in the dump")));
  return g_string_free (lines, FALSE);
}

static bool
is_unused (const HsSpan *span)
{
  return span->kind == HS_SPAN_GAP || span->kind == HS_SPAN_PADDING;
}

static HsPart
add_part (Builder *builder, const HsSpan *span, const Nesting *nesting, HsPartRole role)
{
  GStringChunk *strings = builder->strings;
  const char *name = keep (strings, escape (span->name));
  const bool is_member = *nesting->path != '\0' && !is_unused (span);
  const char *owner = nesting->owner != NULL ? nesting->owner : span->owner;
  HsPart part = {
    .offset = span->offset,
    .size = span->size,
    .role = role,
    .kind = span->kind,
    .use = nesting->in_elements && !is_unused (span) ? HS_USE_ELEMENTS : hs_span_use (span),
    .depth = nesting->depth,
    .name = name,
    .path = is_member
                ? keep (strings, g_strconcat (nesting->path, *name == '[' ? "" : ".", name, NULL))
                : name,
    .type = keep (strings, shorten_type (span->type)),
    .owner = keep (strings, shorten_type (owner)),
    .value = keep (strings, hs_describe_value (builder->heap, span->value)),
    .target = span->value.kind == HS_VALUE_OBJECT ? span->value.object : HS_NO_OBJECT,
  };

  if (part.target != HS_NO_OBJECT)
    part.target_address = hs_object_address (builder->heap, part.target);
  part.description = keep (strings, describe_part (&part, span->type, span->owner));
  g_array_append_val (builder->parts, part);
  return part;
}

static void add_span (Builder *builder, const HsSpan *span, const Nesting *nesting);

/* Whether the diagram goes on to show the element of @array that starts at @offset. */
static bool
is_shown (const HsSpan *array, int64_t offset, uint64_t n_shown)
{
  const uint64_t before = (uint64_t) (offset - array->offset);

  return n_shown < FEWEST_ELEMENTS || before < ELEMENT_BYTES || offset % 8 != 0 ||
         array->size <= ELEMENT_BYTES + SHORT_REST_BYTES;
}

static void
add_elements (Builder *builder, const HsSpan *array, const Nesting *outer)
{
  Nesting nesting = *outer;
  HsSpan rest = *array;
  uint64_t n_shown = 0;

  nesting.in_elements = true;
  for (guint i = 0; array->children != NULL && i < array->children->len; i++)
    {
      const HsSpan *element = &g_array_index (array->children, HsSpan, i);

      if (!is_shown (array, element->offset, n_shown))
        break;
      add_span (builder, element, &nesting);
      n_shown += !is_unused (element);
      rest.offset = element->offset + (int64_t) element->size;
    }
  rest.size -= (uint64_t) (rest.offset - array->offset);
  if (rest.size == 0)
    return;

  const uint64_t n_left = array->n_elements - MIN (n_shown, array->n_elements);
  g_autofree char *count = hs_format_count (n_left);
  g_autofree char *name = g_strdup_printf (
      n_shown > 0 ? ngettext ("%s more element", "%s more elements", hs_plural (n_left))
                  : ngettext ("%s element", "%s elements", hs_plural (n_left)),
      count);
  if (n_left > 0)
    {
      rest.name = name;
      rest.type = NULL;
    }
  add_part (builder, &rest, outer, HS_PART_BYTES);
}

/* Recurses as deep as structs nest, which readers keep within HS_MAX_STRUCT_NESTING. */
static void
add_span (Builder *builder, const HsSpan *span, const Nesting *nesting)
{
  if (span->kind == HS_SPAN_ELEMENTS && (span->n_elements > 1 || !nesting->in_elements))
    add_elements (builder, span, nesting);
  else if (span->children == NULL)
    add_part (builder, span, nesting, HS_PART_BYTES);
  else
    {
      const HsPart part = add_part (builder, span, nesting, HS_PART_STRUCT);
      const Nesting inner = { part.path, part.owner, part.depth + 1, nesting->in_elements };

      for (guint i = 0; i < span->children->len; i++)
        add_span (builder, &g_array_index (span->children, HsSpan, i), &inner);
    }
}

GArray *
hs_parts_new (const HsHeap *heap, const HsLayout *layout, GStringChunk *strings)
{
  Builder builder = { heap, g_array_new (FALSE, FALSE, sizeof (HsPart)), strings };

  for (guint i = 0; i < layout->spans->len; i++)
    add_span (&builder, &g_array_index (layout->spans, HsSpan, i), &(Nesting){ .path = "" });
  return builder.parts;
}

static guint
count_overlapping (const GArray *parts, const HsPart *part)
{
  guint count = 0;

  for (guint i = 0; i < parts->len; i++)
    {
      const HsPart *other = &g_array_index (parts, HsPart, i);

      count += other->offset <= part->offset && part->offset < hs_part_end (other);
    }
  return count;
}

static HsPart
summarize (const HsPart *parts, guint n_parts, GStringChunk *strings)
{
  HsPart summary = { .offset = INT64_MAX,
                     .role = HS_PART_OMITTED,
                     .kind = HS_SPAN_FIELD,
                     .type = "",
                     .owner = "",
                     .value = "",
                     .target = HS_NO_OBJECT };
  int64_t end = INT64_MIN;
  guint n_fields = 0;

  for (guint i = 0; i < n_parts; i++)
    {
      summary.offset = MIN (summary.offset, parts[i].offset);
      end = MAX (end, hs_part_end (&parts[i]));
      n_fields += parts[i].role == HS_PART_BYTES && parts[i].kind != HS_SPAN_GAP;
    }

  g_autofree char *count = hs_format_count (n_fields);
  summary.size = (uint64_t) (end - summary.offset);
  summary.name = summary.path = keep (
      strings, g_strdup_printf (ngettext ("%s more field", "%s more fields", n_fields), count));
  summary.description = keep (strings, describe_part (&summary, NULL, NULL));
  return summary;
}

GArray *
hs_parts_abridge (const GArray *parts, GStringChunk *strings, guint *first_omitted,
                  guint *n_omitted)
{
  const HsPart *all = (const HsPart *) (const void *) parts->data;
  const bool ends_in_padding = parts->len > 0 && all[parts->len - 1].kind == HS_SPAN_PADDING;
  const guint end = parts->len - ends_in_padding;
  GArray *kept = g_array_new (FALSE, FALSE, sizeof (HsPart));
  guint next = 0;

  for (; next < end && next < MAX_DRAWN_PARTS &&
         count_overlapping (kept, &all[next]) < MAX_STACKED_PARTS;
       next++)
    g_array_append_val (kept, all[next]);

  *first_omitted = next;
  *n_omitted = end - next;
  if (next < end)
    {
      const HsPart summary = summarize (all + next, end - next, strings);

      g_array_append_val (kept, summary);
    }
  if (ends_in_padding)
    g_array_append_val (kept, all[end]);
  return kept;
}
