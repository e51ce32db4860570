#include "formats/clr/hs-clr-preview.h"

#include "formats/clr/values/hs-clr-location.h"
#include "formats/clr/values/hs-clr-values.h"
#include "heap/hs-object.h"
#include "heap/hs-type-name.h"

#define MAX_CHARS 120U
#define MAX_CHUNKS 100000U

static char *
quote_member (HsClrLocation location, const char *name)
{
  const HsObject string = hs_clr_follow (hs_clr_member (location, name)).object;
  g_autofree char *text =
      string != HS_NO_OBJECT ? hs_object_text (location.dump->heap, string, MAX_CHARS) : NULL;

  return text != NULL ? hs_text_quote (text) : NULL;
}

/* A builder is its own last chunk, and each chunk says where in the text it belongs. */
static char *
read_builder (HsClrLocation location, size_t max_chars)
{
  const size_t room = 2 * (max_chars + 1);
  g_autofree uint8_t *units = g_malloc0 (room);
  int64_t total = -1;
  int64_t offset = 1;
  int64_t length;

  for (uint32_t i = 0; i < MAX_CHUNKS && offset != 0;
       i++, location = hs_clr_member (location, "m_ChunkPrevious"))
    {
      if (!hs_clr_integer (hs_clr_member (location, "m_ChunkOffset"), &offset) ||
          !hs_clr_integer (hs_clr_member (location, "m_ChunkLength"), &length) || offset < 0 ||
          length < 0 || (offset | length) > INT32_MAX)
        return NULL;
      total = MAX (total, offset + length);
      for (int64_t at = offset; at < offset + length && at <= (int64_t) max_chars; at++)
        {
          const uint64_t unit =
              hs_clr_value (hs_clr_element (hs_clr_member (location, "m_ChunkChars"),
                                            (uint64_t) (at - offset)))
                  .bits;

          units[2 * at] = (uint8_t) unit;
          units[2 * at + 1] = (uint8_t) (unit >> 8);
        }
    }
  if (offset != 0)
    return NULL;
  return hs_text_decode (units, MIN (2 * (size_t) total, room), HS_ENCODING_UTF16_LE, max_chars);
}

static char *
preview_builder (HsClrLocation location)
{
  g_autofree char *text = read_builder (location, MAX_CHARS);

  return text != NULL ? hs_text_quote (text) : NULL;
}

char *
hs_clr_builder_text (const HsHeap *heap, HsObject object, size_t max_chars)
{
  const HsClrLocation location = hs_clr_location_of_object (heap->runtime_data, object);

  return hs_clr_type_as (location.members, "System.Text.StringBuilder") != NULL
             ? read_builder (location, max_chars)
             : NULL;
}

static char *
preview_thread (HsClrLocation location)
{
  char *name = quote_member (location, "_name");
  int64_t id;

  if (name == NULL && hs_clr_integer (hs_clr_member (location, "_managedThreadId"), &id))
    return g_strdup_printf ("#%d", (int32_t) id);
  return name;
}

/* For an interface or an open generic type, which the heap does not list as a class. */
static char *
preview_type (HsClrLocation location)
{
  const HsClrType *type = hs_clr_represented_type (location);

  return type != NULL ? hs_type_name_simple (type->use.name) : NULL;
}

static const struct
{
  const char *definition;
  char *(*preview) (HsClrLocation location);
  const char *text_member; /* Instead of a function. */
} previews[] = {
  { "System.Text.StringBuilder", .preview = preview_builder },
  { "System.Threading.Thread", .preview = preview_thread },
  { "System.RuntimeType", .preview = preview_type },
  { "System.Exception", .text_member = "_message" },
  { "System.Uri", .text_member = "_string" },
};

char *
hs_clr_preview (const HsHeap *heap, HsObject object)
{
  const HsClrLocation location = hs_clr_location_of_object (heap->runtime_data, object);

  if (hs_clr_is_value (&location.members->table))
    return hs_clr_preview_box (location.dump, object);
  for (size_t i = 0; i < G_N_ELEMENTS (previews); i++)
    if (hs_clr_type_as (location.members, previews[i].definition) != NULL)
      return previews[i].preview != NULL ? previews[i].preview (location)
                                         : quote_member (location, previews[i].text_member);
  return NULL;
}
