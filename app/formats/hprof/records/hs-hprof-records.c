/* The top-level records: names, loaded classes and stacks. They stay in the file until needed. */

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-parse.h"

static bool
note (HsIdMap *map, uint64_t id, uint64_t value, bool keep_old, GError **error)
{
  return value == 0 || (keep_old && hs_id_map_get (map, id) != 0) ||
         hs_id_map_set (map, id, value, error);
}

static bool
note_loaded_class (HsHprof *dump, HsCursor body, bool keep_old, GError **error)
{
  const uint32_t serial = hs_cursor_be32 (&body);
  const uint64_t id = hs_hprof_take_id (&body, dump->id_size);

  hs_cursor_take (&body, 4);
  return hs_cursor_left (&body) < dump->id_size ||
         (note (&dump->tables->class_names, id, body.position, keep_old, error) &&
          note (&dump->tables->class_serials, serial, id, keep_old, error));
}

bool
hs_hprof_note_record (HsHprof *dump, uint8_t tag, HsCursor body, bool after_dump, GError **error)
{
  HsHprofTables *tables = dump->tables;
  const uint64_t start = body.position;
  HsIdMap *map;

  if (tables->is_sealed)
    return true;
  switch (tag)
    {
    case HS_HPROF_RECORD_LOAD_CLASS:
      return note_loaded_class (dump, body, after_dump, error);
    case HS_HPROF_RECORD_STRING:
      map = &tables->strings;
      break;
    case HS_HPROF_RECORD_FRAME:
      map = &tables->frames;
      break;
    case HS_HPROF_RECORD_TRACE:
      map = &tables->traces;
      break;
    default:
      return true;
    }

  const uint64_t key = hs_hprof_take_id (&body, tag == HS_HPROF_RECORD_TRACE ? 4 : dump->id_size);
  return body.failed || note (map, key, start, after_dump, error);
}

void
hs_hprof_forget_records (HsHprofTables *tables)
{
  hs_id_map_clear (&tables->strings);
  hs_id_map_clear (&tables->frames);
  hs_id_map_clear (&tables->traces);
  hs_id_map_clear (&tables->class_names);
  hs_id_map_clear (&tables->class_serials);
}

/* The body of the record that @map has for @key. */
static HsCursor
find_body (const HsHprof *dump, const HsIdMap *map, uint64_t key)
{
  const uint64_t start = hs_id_map_get (map, key);

  if (start == 0)
    return (HsCursor){ .data = dump->heap->file->data, .failed = true };

  HsCursor body = hs_hprof_cursor (dump, start - 4);
  const uint32_t length = hs_cursor_be32 (&body);
  body.end = MIN (body.end, start + length);
  return body;
}

HsCursor
hs_hprof_string_bytes (const HsHprof *dump, uint64_t id)
{
  HsCursor body = find_body (dump, &dump->tables->strings, id);

  hs_cursor_take (&body, dump->id_size);
  return body;
}

char *
hs_hprof_string (const HsHprof *dump, uint64_t id, size_t max_chars)
{
  const HsCursor text = hs_hprof_string_bytes (dump, id);

  if (text.failed)
    return NULL;
  return hs_text_decode (text.data + text.position, hs_cursor_left (&text), HS_ENCODING_UTF8,
                         max_chars);
}

/* The ids of a trace's frames. */
static HsCursor
find_frame_ids (const HsHprof *dump, uint32_t trace)
{
  HsCursor body = find_body (dump, &dump->tables->traces, trace);

  hs_cursor_take (&body, 8);

  const uint64_t stated_size = (uint64_t) hs_cursor_be32 (&body) * dump->id_size;
  body.end = MIN (body.end, body.position + stated_size);
  return body;
}

uint32_t
hs_hprof_stack_depth (const HsHprof *dump, uint32_t trace)
{
  const HsCursor ids = find_frame_ids (dump, trace);

  return ids.failed ? 0 : (uint32_t) (hs_cursor_left (&ids) / dump->id_size);
}

HsHprofFrame
hs_hprof_stack_frame (const HsHprof *dump, uint32_t trace, uint32_t number)
{
  HsCursor ids = find_frame_ids (dump, trace);

  hs_cursor_take (&ids, (uint64_t) number * dump->id_size);

  const uint64_t id = hs_hprof_take_id (&ids, dump->id_size);
  HsCursor body = ids.failed ? ids : find_body (dump, &dump->tables->frames, id);
  HsHprofFrame frame;

  hs_cursor_take (&body, dump->id_size);
  frame.method_id = hs_hprof_take_id (&body, dump->id_size);
  hs_cursor_take (&body, dump->id_size);
  frame.source_id = hs_hprof_take_id (&body, dump->id_size);

  const uint64_t class_id = hs_id_map_get (&dump->tables->class_serials, hs_cursor_be32 (&body));
  frame.type = hs_hprof_class_with_id (dump, class_id);
  frame.line = (int32_t) hs_cursor_be32 (&body);
  return body.failed ? (HsHprofFrame){ .type = HS_NO_TYPE } : frame;
}
