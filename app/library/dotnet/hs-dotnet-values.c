/* What a programmer would call the value of a string builder, a thread, an exception or a URI. */

#include "library/dotnet/hs-dotnet.h"

#define MAX_CHUNKS 100000U

/* A builder is its own last chunk, and each chunk says where in the text it belongs. */
static char *
read_builder (const HsInstance *self, size_t max_chars)
{
  const size_t room = 2 * (max_chars + 1);
  g_autofree uint8_t *units = g_malloc0 (room);
  HsInstance chunk = *self;
  int64_t total = -1;
  int64_t offset = 1;

  for (uint32_t i = 0; i < MAX_CHUNKS && offset != 0; i++)
    {
      const HsObject chars = hs_instance_object (&chunk, 0);
      const int64_t length = hs_instance_integer (&chunk, 1);

      offset = hs_instance_integer (&chunk, 2);
      if (offset < 0 || length < 0 || (offset | length) > INT32_MAX)
        return NULL;
      total = MAX (total, offset + length);
      for (int64_t at = offset; at < offset + length && at <= (int64_t) max_chars; at++)
        {
          const uint64_t unit =
              hs_object_element (self->heap, chars, (uint64_t) (at - offset)).bits;

          units[2 * at] = (uint8_t) unit;
          units[2 * at + 1] = (uint8_t) (unit >> 8);
        }
      chunk = hs_instance (self->heap, HS_PATTERNS_VALUES, hs_instance_object (&chunk, 3));
    }
  if (offset != 0)
    return NULL;
  return hs_text_decode (units, MIN (2 * (size_t) total, room), HS_ENCODING_UTF16_LE, max_chars);
}

static char *
name_thread (const HsInstance *self)
{
  return hs_value_text (self->heap, hs_instance_value (self, 0), HS_THREAD_NAME_CHARS);
}

static char *
preview_thread (const HsInstance *self)
{
  const HsValue id = hs_instance_value (self, 1);
  char *name = hs_preview_quoted (self);

  return name == NULL && id.kind == HS_VALUE_SIGNED ? g_strdup_printf ("#%d", (int32_t) id.integer)
                                                    : name;
}

const HsPattern hs_dotnet_value_patterns[] = {
  { "System.Text.StringBuilder",
    .fields = "m_ChunkChars m_ChunkLength m_ChunkOffset m_ChunkPrevious",
    .preview = hs_preview_builder, .builder_text = read_builder },
  { "System.Threading.Thread", .fields = "_name ?_managedThreadId", .preview = preview_thread,
    .thread_name = name_thread },
  { "System.Exception", .fields = "_message", .preview = hs_preview_quoted },
  { "System.Uri", .fields = "_string", .preview = hs_preview_quoted },
  { 0 },
};
