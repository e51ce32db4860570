/* Parses the FastSerialization stream of a .gcdump file. It reads the types and notes where the
 * arrays of nodes and addresses are. A node is decoded from the file each time that it is
 * needed. */

#include "formats/gcdump/hs-gcdump-file.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-text.h"
#include "formats/gcdump/hs-gcdump-names.h"
#include "heap/hs-heap-builder.h"

#include <glib/gi18n.h>

/* What the tools add to a COM object's size, for its part outside the heap. */
#define COM_OBJECT_SURCHARGE 1000U

#define NEWEST_VERSION 10U
#define FIRST_VERSION_WITH_MULTIPLIERS 9U

typedef enum
{
  TAG_NULL = 1,
  TAG_EARLIER_OBJECT = 2,
  TAG_BEGIN = 4,
  TAG_BEGIN_PRIVATE = 5,
  TAG_END = 6,
  TAG_BYTE = 8,
  TAG_REGION = 12,
  TAG_STRING = 13,
} Tag;

/* What stands in front of a serialized object. */
typedef struct
{
  uint32_t version;
  uint32_t oldest_reader;
  HsGcdumpText name;
} ObjectHead;

static void
give_up (HsCursor *cursor)
{
  hs_cursor_take (cursor, UINT64_MAX);
}

static bool
take_tag (HsCursor *cursor, Tag tag)
{
  return hs_cursor_left (cursor) > 0 && cursor->data[cursor->position] == tag &&
         hs_cursor_take (cursor, 1) != NULL;
}

static void
expect_tag (HsCursor *cursor, Tag tag)
{
  if (!take_tag (cursor, tag))
    give_up (cursor);
}

static float
read_float (HsCursor *cursor)
{
  const uint32_t bits = hs_cursor_le32 (cursor);
  float value;

  memcpy (&value, &bits, sizeof value);
  return value;
}

/* The count is of UTF-16 units, each of which takes one to three bytes. */
static HsGcdumpText
read_text (HsCursor *cursor)
{
  const int32_t n_units = (int32_t) hs_cursor_le32 (cursor);
  const uint64_t start = cursor->position;

  if (n_units < -1)
    give_up (cursor);
  for (int32_t i = 0; i < n_units && !cursor->failed; i++)
    {
      const uint8_t lead = hs_cursor_u8 (cursor);

      hs_cursor_take (cursor, (uint64_t) (lead >= 0x80) + (lead >= 0xe0));
    }
  return (HsGcdumpText){ start, cursor->failed ? 0 : cursor->position - start };
}

/* Returns false for a null object. A head that repeats an earlier one leaves @head as it is. */
static bool
begin_object (HsCursor *cursor, ObjectHead *head)
{
  if (take_tag (cursor, TAG_NULL))
    return false;
  if (!take_tag (cursor, TAG_BEGIN_PRIVATE))
    expect_tag (cursor, TAG_BEGIN);
  if (take_tag (cursor, TAG_EARLIER_OBJECT))
    hs_cursor_le32 (cursor);
  else
    {
      if (!take_tag (cursor, TAG_BEGIN_PRIVATE))
        expect_tag (cursor, TAG_BEGIN);
      expect_tag (cursor, TAG_NULL);
      head->version = hs_cursor_le32 (cursor);
      head->oldest_reader = hs_cursor_le32 (cursor);
      head->name = read_text (cursor);
      expect_tag (cursor, TAG_END);
    }
  return !cursor->failed;
}

/* The table of where regions end. The last word of a whole file leads to it in two steps. */
static HsCursor
find_region_table (const HsMappedFile *mapped)
{
  HsCursor last = hs_cursor_at (mapped->data, mapped->size, mapped->size - 4);
  const uint32_t trailer = hs_cursor_le32 (&last);
  HsCursor pointer = hs_cursor_at (mapped->data, mapped->size, trailer);
  HsCursor table = hs_cursor_at (mapped->data, trailer, hs_cursor_le32 (&pointer));

  if (pointer.failed || trailer < HS_GCDUMP_SIGNATURE_BYTES ||
      hs_cursor_le32 (&table) != hs_cursor_left (&table) / 4)
    return hs_cursor_at (mapped->data, 0, 1);
  return table;
}

static void
skip_region (HsCursor *cursor, const HsMappedFile *mapped)
{
  HsCursor table = find_region_table (mapped);

  hs_cursor_take (&table, (uint64_t) hs_cursor_le32 (cursor) * 4);

  const uint32_t end = hs_cursor_le32 (&table);
  if (end < cursor->position)
    give_up (cursor);
  else
    hs_cursor_take (cursor, end - cursor->position);
}

static bool
read_types (HsGcdumpFile *file, HsCursor *cursor, GError **error)
{
  const uint32_t n_types = hs_cursor_le32 (cursor);

  if (!hs_heap_check_type_count (n_types, error))
    return false;
  for (uint32_t i = 0; i < n_types && !cursor->failed; i++)
    {
      HsGcdumpType *type = hs_vector_push (&file->types, HsGcdumpType, error);

      if (type == NULL)
        return false;
      type->name = read_text (cursor);
      type->size = (int32_t) hs_cursor_le32 (cursor);
      type->module = read_text (cursor);
      if (!hs_check_limit (MAX (type->name.size, type->module.size), HS_MAX_NAME_BYTES, error,
                           _ ("The dump has a name longer than the limit of %s bytes")))
        return false;
    }
  return true;
}

/* Moves past a counted array, and returns how many of its items the file holds. */
static uint32_t
read_array (HsCursor *cursor, uint32_t item_size, uint64_t *position)
{
  const uint32_t stated = hs_cursor_le32 (cursor);
  const uint32_t present = (uint32_t) MIN (stated, hs_cursor_left (cursor) / item_size);

  *position = cursor->position;
  hs_cursor_take (cursor, (uint64_t) stated * item_size);
  return present;
}

static bool
read_graph (HsGcdumpFile *file, HsCursor *cursor, GError **error)
{
  ObjectHead head = { 0 };

  if (!begin_object (cursor, &head))
    give_up (cursor);
  file->stated_bytes = (int64_t) hs_cursor_le64 (cursor);
  file->root = hs_cursor_le32 (cursor);
  if (!read_types (file, cursor, error))
    return false;
  file->n_nodes = read_array (cursor, 4, &file->offsets);
  file->blob_size = read_array (cursor, 1, &file->blob);

  /* Names that are to be looked up in the symbol files of .NET Native. */
  if (head.oldest_reader >= 1)
    skip_region (cursor, file->mapped);
  file->n_addresses = read_array (cursor, 8, &file->addresses);
  if (take_tag (cursor, TAG_BYTE) && hs_cursor_left (cursor) > 0)
    file->pointer_size = hs_cursor_u8 (cursor) != 0 ? 8 : 4;
  expect_tag (cursor, TAG_END);
  return true;
}

static bool
read_segments (HsGcdumpFile *file, HsCursor *cursor, GError **error)
{
  ObjectHead head = { 0 };

  if (!begin_object (cursor, &head))
    return true;
  hs_cursor_le64 (cursor);
  for (uint32_t left = hs_cursor_le32 (cursor); left > 0 && begin_object (cursor, &head); left--)
    {
      HsGcdumpSegment *segment = hs_vector_push (&file->segments, HsGcdumpSegment, error);

      if (segment == NULL)
        return false;
      segment->start = hs_cursor_le64 (cursor);
      segment->end = hs_cursor_le64 (cursor);
      for (uint32_t i = 0; i < HS_GCDUMP_GENERATIONS - (head.version == 0); i++)
        segment->generation_ends[i] = hs_cursor_le64 (cursor);
      expect_tag (cursor, TAG_END);
    }
  expect_tag (cursor, TAG_END);
  if (cursor->failed)
    hs_vector_clear (&file->segments);
  return true;
}

static bool
read_circumstances (HsGcdumpFile *file, HsCursor *cursor, GError **error)
{
  ObjectHead javascript = { 0 };
  uint64_t type_multipliers;
  const bool is_64_bit = hs_cursor_u8 (cursor) != 0;

  if (!cursor->failed && file->pointer_size == 0)
    file->pointer_size = is_64_bit ? 8 : 4;
  file->count_multiplier = read_float (cursor);
  file->size_multiplier = read_float (cursor);
  if (begin_object (cursor, &javascript))
    expect_tag (cursor, TAG_END);
  if (!read_segments (file, cursor, error))
    return false;
  file->log = read_text (cursor);
  hs_cursor_take (cursor, 8); /* The time. */
  read_text (cursor);         /* The machine. */
  file->process = read_text (cursor);
  hs_cursor_take (cursor, 4 + 8 + 8); /* The process's id, committed memory and working set. */
  read_array (cursor, 4, &type_multipliers);
  if (take_tag (cursor, TAG_REGION))
    skip_region (cursor, file->mapped);
  if (take_tag (cursor, TAG_STRING))
    file->creator = read_text (cursor);
  return true;
}

static bool
check_head (const HsGcdumpFile *file, const ObjectHead *head, GError **error)
{
  if (!hs_gcdump_file_text_holds (file, head->name, "GCHeapDump"))
    g_set_error_literal (
        error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
        _ ("This is a .NET trace, not a heap dump. Take a dump with “dotnet-dump collect -p PID”"));
  else if (head->oldest_reader > NEWEST_VERSION)
    g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                 _ ("This .gcdump file has version %u, and the newest that can be read is %u. Take "
                    "a dump with “dotnet-dump collect -p PID”"),
                 head->version, NEWEST_VERSION);
  else
    return true;
  return false;
}

bool
hs_gcdump_file_parse (HsGcdumpFile *file, const HsMappedFile *mapped, GError **error)
{
  HsCursor cursor = hs_cursor_at (mapped->data, mapped->size, HS_GCDUMP_SIGNATURE_BYTES);
  ObjectHead head = { 0 };

  file->mapped = mapped;
  if (!begin_object (&cursor, &head))
    return true;
  if (!check_head (file, &head, error) || !read_graph (file, &cursor, error))
    return false;
  if (head.version >= FIRST_VERSION_WITH_MULTIPLIERS && !read_circumstances (file, &cursor, error))
    return false;
  file->is_whole = !cursor.failed && !find_region_table (mapped).failed;
  return true;
}

void
hs_gcdump_file_clear (HsGcdumpFile *file)
{
  hs_vector_clear (&file->types);
  hs_vector_clear (&file->segments);
}

/* Groups of seven bits, the most significant first, in two's complement. */
static inline uint32_t
read_packed (HsCursor *cursor)
{
  uint8_t byte = hs_cursor_u8 (cursor);
  uint32_t value = (byte & 0x3fU) - (byte & 0x40U);

  for (uint32_t n_bytes = 1; byte & 0x80; n_bytes++)
    {
      if (n_bytes == 5)
        give_up (cursor);
      byte = hs_cursor_u8 (cursor);
      value = value << 7 | (byte & 0x7fU);
    }
  return value;
}

bool
hs_gcdump_file_node (const HsGcdumpFile *file, uint32_t index, HsGcdumpNode *node)
{
  if (index >= file->n_nodes)
    return false;

  const uint8_t *data = file->mapped->data;
  const uint32_t offset = hs_load_le32 (data + file->offsets + (uint64_t) index * 4);
  HsCursor cursor = hs_cursor_at (data + file->blob, file->blob_size, offset);
  const uint32_t type_and_flag = read_packed (&cursor);

  node->index = index;
  node->type = type_and_flag >> 1;
  if (node->type >= file->types.length)
    return false;
  node->size = type_and_flag & 1 ? (int32_t) read_packed (&cursor)
                                 : hs_vector_at (&file->types, HsGcdumpType, node->type).size;
  node->n_children = read_packed (&cursor);
  node->children = cursor;
  return !cursor.failed && node->n_children <= hs_cursor_left (&cursor);
}

bool
hs_gcdump_node_next_child (HsGcdumpNode *node, uint32_t *child)
{
  if (node->n_children == 0)
    return false;
  node->n_children--;
  *child = node->index + read_packed (&node->children);
  return !node->children.failed;
}

uint32_t
hs_gcdump_file_heap_size (const HsGcdumpFile *file, const HsGcdumpNode *node)
{
  HsGcdumpText start = hs_vector_at (&file->types, HsGcdumpType, node->type).name;
  const uint32_t size = (uint32_t) node->size;

  start.size = MIN (start.size, strlen (HS_GCDUMP_COM_OBJECT_PREFIX));
  if (size > COM_OBJECT_SURCHARGE &&
      hs_gcdump_file_text_holds (file, start, HS_GCDUMP_COM_OBJECT_PREFIX))
    return size - COM_OBJECT_SURCHARGE;
  return size;
}

uint64_t
hs_gcdump_file_address (const HsGcdumpFile *file, uint32_t index)
{
  if (index >= file->n_addresses)
    return 0;
  return hs_load_le64 (file->mapped->data + file->addresses + (uint64_t) index * 8);
}

char *
hs_gcdump_file_text (const HsGcdumpFile *file, HsGcdumpText text)
{
  return hs_text_decode (file->mapped->data + text.position, text.size, HS_ENCODING_UTF8,
                         HS_MAX_NAME_BYTES);
}

bool
hs_gcdump_file_text_holds (const HsGcdumpFile *file, HsGcdumpText text, const char *part)
{
  return memmem (file->mapped->data + text.position, text.size, part, strlen (part)) != NULL;
}
