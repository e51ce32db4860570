#include "formats/clr/hs-clr-preview.h"

#include "formats/clr/hs-clr-place.h"
#include "heap/hs-describe.h"

#define MAX_CHARS 120U
#define MAX_CHUNKS 100000U
#define MAX_ENUM_MEMBERS 65536U
#define TICKS_PER_SECOND 10000000

static char *
quote_member (HsClrPlace place, const char *name)
{
  const HsObject string = hs_clr_follow (hs_clr_member (place, name)).object;
  g_autofree char *text =
      string != HS_NO_OBJECT ? hs_object_text (place.dump->heap, string, MAX_CHARS) : NULL;

  return text != NULL ? hs_text_quote (text) : NULL;
}

static char *
preview_number (HsClrPlace place)
{
  place.kind = place.members->class.kind;
  place.members = NULL;

  const HsValue value = hs_clr_value (place);
  return value.kind != HS_VALUE_OBJECT ? hs_describe_value (place.dump->heap, value) : NULL;
}

/* "Green", "Read | Run", or else the number. */
static char *
preview_enum (HsClrPlace place)
{
  const HsClrMetadata *metadata = place.members->module->metadata;
  g_autoptr (GString) flags = g_string_new (NULL);
  uint32_t first = 0;
  uint32_t end = 0;
  uint64_t bits;
  uint64_t constant;

  hs_clr_memory_read (place.dump->memory, place.address,
                      hs_clr_kind_size (place.members->class.kind), &bits);
  if (metadata != NULL)
    hs_clr_metadata_type_fields (metadata, place.members->class.row, &first, &end);

  uint64_t unnamed = bits;
  for (uint32_t row = first; row < end && row - first < MAX_ENUM_MEMBERS; row++)
    {
      if (!hs_clr_metadata_constant (metadata, row, &constant) ||
          (constant != bits && (__builtin_popcountll (constant) != 1 || !(unnamed & constant))))
        continue;

      g_autofree char *name = hs_clr_metadata_field_name (metadata, row);
      if (name != NULL && constant == bits)
        return hs_text_escape (name);
      g_string_append_printf (flags, "%s%s", flags->len > 0 ? " | " : "", name != NULL ? name : "");
      unnamed &= ~constant;
    }
  return unnamed == 0 && flags->len > 0 ? hs_text_escape (flags->str) : preview_number (place);
}

/* A builder is its own last chunk, and each chunk says where in the text it belongs. */
static char *
preview_builder (HsClrPlace place)
{
  uint8_t units[2 * (MAX_CHARS + 1)] = { 0 };
  int64_t total = -1;
  int64_t offset = 1;
  int64_t length;

  for (uint32_t i = 0; i < MAX_CHUNKS && offset != 0;
       i++, place = hs_clr_member (place, "m_ChunkPrevious"))
    {
      if (!hs_clr_integer (hs_clr_member (place, "m_ChunkOffset"), &offset) ||
          !hs_clr_integer (hs_clr_member (place, "m_ChunkLength"), &length) || offset < 0 ||
          length < 0 || (offset | length) > INT32_MAX)
        return NULL;
      total = MAX (total, offset + length);
      for (int64_t at = offset; at < offset + length && at <= MAX_CHARS; at++)
        {
          const uint64_t unit = hs_clr_value (hs_clr_element (hs_clr_member (place, "m_ChunkChars"),
                                                              (uint64_t) (at - offset)))
                                    .bits;

          units[2 * at] = (uint8_t) unit;
          units[2 * at + 1] = (uint8_t) (unit >> 8);
        }
    }
  if (offset != 0)
    return NULL;

  g_autofree char *text = hs_text_decode (units, MIN (2 * (size_t) total, sizeof units),
                                          HS_ENCODING_UTF16_LE, MAX_CHARS);
  return hs_text_quote (text);
}

static char *
preview_thread (HsClrPlace place)
{
  char *name = quote_member (place, "_name");
  int64_t id;

  if (name == NULL && hs_clr_integer (hs_clr_member (place, "_managedThreadId"), &id))
    return g_strdup_printf ("#%d", (int32_t) id);
  return name;
}

/* Ticks since the year 1, under two bits that say whether the time is UTC or local. */
static char *
preview_date (HsClrPlace place)
{
  g_autoptr (GDateTime) origin = g_date_time_new_utc (1, 1, 1, 0, 0, 0);
  int64_t data;

  if (!hs_clr_integer (hs_clr_member (place, "_dateData"), &data))
    return NULL;

  const int64_t ticks = data & (INT64_MAX >> 1);
  g_autoptr (GDateTime) date =
      g_date_time_add (origin, ticks / (TICKS_PER_SECOND / G_USEC_PER_SEC));
  if (date == NULL || g_date_time_get_year (date) > 9999)
    return NULL;
  return g_date_time_format (date, (uint64_t) data >> 62 == 1 ? "%F %T UTC" : "%F %T");
}

static char *
preview_guid (HsClrPlace place)
{
  const uint8_t *bytes = hs_clr_memory_bytes (place.dump->memory, place.address, 16);

  if (bytes == NULL)
    return NULL;
  return g_strdup_printf ("%08x-%04x-%04x-%04x-%04x%08x", hs_load_le32 (bytes),
                          hs_load_le16 (bytes + 4), hs_load_le16 (bytes + 6),
                          hs_load_be16 (bytes + 8), hs_load_be16 (bytes + 10),
                          hs_load_be32 (bytes + 12));
}

/* A sign, a power of ten to divide by, and an integer of 96 bits. */
static char *
preview_decimal (HsClrPlace place)
{
  int64_t flags;
  int64_t high;
  int64_t low;

  if (!hs_clr_integer (hs_clr_member (place, "_flags"), &flags) ||
      !hs_clr_integer (hs_clr_member (place, "_hi32"), &high) ||
      !hs_clr_integer (hs_clr_member (place, "_lo64"), &low))
    return NULL;

  const uint32_t scale = (uint64_t) flags >> 16 & 0x1f;
  uint64_t words[] = { (uint32_t) high, (uint64_t) low >> 32, (uint32_t) low };
  GString *text = g_string_new (NULL);
  for (uint32_t n_digits = 0; n_digits <= scale || (words[0] | words[1] | words[2]) != 0;
       n_digits++)
    {
      uint64_t rest = 0;

      for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
        {
          words[i] |= rest << 32;
          rest = words[i] % 10;
          words[i] /= 10;
        }
      if (n_digits == scale && scale > 0)
        g_string_prepend_c (text, '.');
      g_string_prepend_c (text, (char) ('0' + rest));
    }
  return g_string_free (g_string_prepend (text, flags < 0 ? "-" : ""), FALSE);
}

static const struct
{
  const char *definition;
  char *(*preview) (HsClrPlace place);
  const char *text_member; /* In the stead of a function. */
} previews[] = {
  { "System.Text.StringBuilder", .preview = preview_builder },
  { "System.Threading.Thread", .preview = preview_thread },
  { "System.DateTime", .preview = preview_date },
  { "System.Guid", .preview = preview_guid },
  { "System.Decimal", .preview = preview_decimal },
  { "System.Exception", .text_member = "_message" },
  { "System.Uri", .text_member = "_string" },
};

char *
hs_clr_preview (const HsHeap *heap, HsObject object)
{
  const HsClrPlace place = hs_clr_place_of_object (heap->runtime_data, object);

  if (place.members->table.category == HS_CLR_CATEGORY_PRIMITIVE)
    return preview_number (place);
  if (place.members->table.category == HS_CLR_CATEGORY_ENUM)
    return preview_enum (place);
  for (size_t i = 0; i < G_N_ELEMENTS (previews); i++)
    if (hs_clr_type_as (place.members, previews[i].definition) != NULL)
      return previews[i].preview != NULL ? previews[i].preview (place)
                                         : quote_member (place, previews[i].text_member);
  return NULL;
}
