#include "support/hs-hprof-writer.h"

#define FIRST_FRESH_ID 0x40000000U
#define FRESH_ID_STEP 0x1000U

typedef struct
{
  uint64_t id;
  uint64_t super;
  uint32_t serial;
  GByteArray *widths;
} Class;

struct HsHprofWriter
{
  GByteArray *bytes;
  uint32_t id_size;
  uint64_t next_id;
  uint32_t n_frames;
  GHashTable *names;   /* Text to id. */
  GHashTable *classes; /* Id to Class. */
  uint8_t open_tag;    /* Of the top-level record being written, or 0. */
  size_t open_start;
};

static void
free_class (void *data)
{
  Class *klass = data;

  g_byte_array_unref (klass->widths);
  g_free (klass);
}

HsHprofWriter *
hs_hprof_writer_new (uint32_t id_size, uint32_t revision)
{
  HsHprofWriter *writer = g_new0 (HsHprofWriter, 1);
  g_autofree char *magic = g_strdup_printf ("JAVA PROFILE 1.0.%u", revision);

  writer->bytes = g_byte_array_new ();
  writer->id_size = id_size;
  writer->next_id = FIRST_FRESH_ID;
  writer->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  writer->classes = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, free_class);
  hs_hprof_writer_raw (writer, magic, strlen (magic) + 1);
  hs_hprof_writer_number (writer, id_size, 4);
  hs_hprof_writer_number (writer, 1700000000000, 8);
  return writer;
}

void
hs_hprof_writer_free (HsHprofWriter *writer)
{
  g_byte_array_unref (writer->bytes);
  g_hash_table_unref (writer->names);
  g_hash_table_unref (writer->classes);
  g_free (writer);
}

void
hs_hprof_writer_raw (HsHprofWriter *writer, const void *bytes, size_t size)
{
  const size_t start = writer->bytes->len;

  g_byte_array_set_size (writer->bytes, (guint) (start + size));
  if (bytes != NULL)
    memcpy (writer->bytes->data + start, bytes, size);
  else
    memset (writer->bytes->data + start, 0, size);
}

void
hs_hprof_writer_number (HsHprofWriter *writer, uint64_t value, uint32_t size)
{
  const uint64_t big_endian = GUINT64_TO_BE (value);

  hs_hprof_writer_raw (writer, (const uint8_t *) &big_endian + sizeof big_endian - size, size);
}

static void
put_id (HsHprofWriter *writer, uint64_t id)
{
  hs_hprof_writer_number (writer, id, writer->id_size);
}

static void
put_u32 (HsHprofWriter *writer, uint64_t value)
{
  hs_hprof_writer_number (writer, value, 4);
}

size_t
hs_hprof_writer_position (const HsHprofWriter *writer)
{
  return writer->bytes->len;
}

static void
close_record (HsHprofWriter *writer)
{
  if (writer->open_tag == 0)
    return;

  const size_t body = writer->open_start + HS_HPROF_RECORD_HEADER_SIZE;
  const uint32_t length = GUINT32_TO_BE ((uint32_t) (writer->bytes->len - body));
  memcpy (writer->bytes->data + body - sizeof length, &length, sizeof length);
  writer->open_tag = 0;
}

static void
open_record (HsHprofWriter *writer, uint8_t tag)
{
  close_record (writer);
  writer->open_tag = tag;
  writer->open_start = writer->bytes->len;
  hs_hprof_writer_number (writer, tag, 1);
  hs_hprof_writer_number (writer, 0, 8);
}

size_t
hs_hprof_writer_segment (HsHprofWriter *writer)
{
  open_record (writer, HS_HPROF_RECORD_SEGMENT);
  return writer->open_start;
}

void
hs_hprof_writer_record (HsHprofWriter *writer, uint8_t tag, const void *body, size_t size)
{
  open_record (writer, tag);
  hs_hprof_writer_raw (writer, body, size);
  close_record (writer);
}

static void
open_heap_record (HsHprofWriter *writer, HsHprofTag tag)
{
  if (writer->open_tag != HS_HPROF_RECORD_SEGMENT)
    hs_hprof_writer_segment (writer);
  hs_hprof_writer_number (writer, tag, 1);
}

uint64_t
hs_hprof_writer_new_id (HsHprofWriter *writer)
{
  return writer->next_id += FRESH_ID_STEP;
}

static uint64_t
open_object (HsHprofWriter *writer, HsHprofTag tag, uint64_t id)
{
  if (id == 0)
    id = hs_hprof_writer_new_id (writer);
  open_heap_record (writer, tag);
  put_id (writer, id);
  put_u32 (writer, 0);
  return id;
}

uint64_t
hs_hprof_writer_name (HsHprofWriter *writer, const char *text)
{
  guint id = GPOINTER_TO_UINT (g_hash_table_lookup (writer->names, text));

  if (id != 0)
    return id;
  id = g_hash_table_size (writer->names) + 1;
  g_hash_table_insert (writer->names, g_strdup (text), GUINT_TO_POINTER (id));
  open_record (writer, HS_HPROF_RECORD_STRING);
  put_id (writer, id);
  hs_hprof_writer_raw (writer, text, strlen (text));
  return id;
}

static Class *
ensure_class (HsHprofWriter *writer, uint64_t id)
{
  Class *klass = g_hash_table_lookup (writer->classes, &id);

  if (klass == NULL)
    {
      klass = g_new (Class, 1);
      *klass = (Class){ id, 0, g_hash_table_size (writer->classes) + 1, g_byte_array_new () };
      g_hash_table_insert (writer->classes, &klass->id, klass);
    }
  return klass;
}

static size_t
count_fields (const HsWriterField *fields)
{
  size_t count = 0;

  while (fields != NULL && fields[count].name != NULL)
    count++;
  return count;
}

void
hs_hprof_writer_declare (HsHprofWriter *writer, const HsWriterClass *klass)
{
  Class *known = ensure_class (writer, klass->id);

  known->super = klass->super;
  g_byte_array_set_size (known->widths, (guint) count_fields (klass->fields));
  for (guint i = 0; i < known->widths->len; i++)
    known->widths->data[i] =
        (uint8_t) hs_hprof_basic_size (klass->fields[i].basic, writer->id_size);
}

uint64_t
hs_hprof_writer_load_class (HsHprofWriter *writer, uint64_t id, const char *name)
{
  const uint64_t name_id = hs_hprof_writer_name (writer, name);

  if (id == 0)
    id = hs_hprof_writer_new_id (writer);
  open_record (writer, HS_HPROF_RECORD_LOAD_CLASS);
  put_u32 (writer, ensure_class (writer, id)->serial);
  put_id (writer, id);
  put_u32 (writer, 0);
  put_id (writer, name_id);
  return id;
}

static void
put_field_names (HsHprofWriter *writer, const HsWriterField *fields)
{
  for (; fields != NULL && fields->name != NULL; fields++)
    hs_hprof_writer_name (writer, fields->name);
}

static void
put_fields (HsHprofWriter *writer, const HsWriterField *fields, gboolean with_values)
{
  hs_hprof_writer_number (writer, count_fields (fields), 2);
  for (; fields != NULL && fields->name != NULL; fields++)
    {
      put_id (writer, hs_hprof_writer_name (writer, fields->name));
      hs_hprof_writer_number (writer, fields->basic, 1);
      if (with_values)
        hs_hprof_writer_number (writer, fields->value,
                                hs_hprof_basic_size (fields->basic, writer->id_size));
    }
}

uint64_t
hs_hprof_writer_class_dump (HsHprofWriter *writer, const HsWriterClass *klass)
{
  const uint64_t links[] = { klass->super, klass->loader, klass->signers, klass->domain, 0, 0 };
  HsWriterClass written = *klass;

  put_field_names (writer, klass->statics);
  put_field_names (writer, klass->fields);
  written.id = open_object (writer, HS_HPROF_CLASS_DUMP, klass->id);
  for (size_t i = 0; i < G_N_ELEMENTS (links); i++)
    put_id (writer, links[i]);
  put_u32 (writer, klass->instance_size);
  hs_hprof_writer_number (writer, 0, 2);
  put_fields (writer, klass->statics, TRUE);
  put_fields (writer, klass->fields, FALSE);
  hs_hprof_writer_declare (writer, &written);
  return written.id;
}

uint64_t
hs_hprof_writer_class (HsHprofWriter *writer, const HsWriterClass *klass)
{
  HsWriterClass named = *klass;

  named.id = hs_hprof_writer_load_class (writer, klass->id, klass->name);
  return hs_hprof_writer_class_dump (writer, &named);
}

uint64_t
hs_hprof_writer_instance (HsHprofWriter *writer, uint64_t id, uint64_t class_id,
                          const uint64_t *values, size_t n_values)
{
  g_autoptr (GByteArray) widths = g_byte_array_new ();
  uint64_t size = 0;

  for (const Class *klass = g_hash_table_lookup (writer->classes, &class_id); klass != NULL;
       klass = g_hash_table_lookup (writer->classes, &klass->super))
    g_byte_array_append (widths, klass->widths->data, klass->widths->len);
  g_assert_cmpuint (n_values, <=, widths->len);
  for (guint i = 0; i < widths->len; i++)
    size += widths->data[i];

  id = open_object (writer, HS_HPROF_INSTANCE, id);
  put_id (writer, class_id);
  put_u32 (writer, size);
  for (guint i = 0; i < widths->len; i++)
    hs_hprof_writer_number (writer, i < n_values ? values[i] : 0, widths->data[i]);
  return id;
}

uint64_t
hs_hprof_writer_object_array (HsHprofWriter *writer, uint64_t id, uint64_t class_id,
                              const uint64_t *elements, size_t length)
{
  id = open_object (writer, HS_HPROF_OBJECT_ARRAY, id);
  put_u32 (writer, length);
  put_id (writer, class_id);
  for (size_t i = 0; i < length; i++)
    put_id (writer, elements != NULL ? elements[i] : 0);
  return id;
}

static uint64_t
open_primitive_array (HsHprofWriter *writer, HsHprofTag tag, uint64_t id, HsHprofBasic element,
                      size_t length)
{
  id = open_object (writer, tag, id);
  put_u32 (writer, length);
  hs_hprof_writer_number (writer, element, 1);
  return id;
}

uint64_t
hs_hprof_writer_primitive_array (HsHprofWriter *writer, uint64_t id, HsHprofBasic element,
                                 const void *bytes, size_t length)
{
  id = open_primitive_array (writer, HS_HPROF_PRIMITIVE_ARRAY, id, element, length);
  hs_hprof_writer_raw (writer, bytes, length * hs_hprof_basic_size (element, 0));
  return id;
}

uint64_t
hs_hprof_writer_stripped_array (HsHprofWriter *writer, uint64_t id, HsHprofBasic element,
                                uint32_t length)
{
  return open_primitive_array (writer, HS_HPROF_STRIPPED_ARRAY, id, element, length);
}

void
hs_hprof_writer_root (HsHprofWriter *writer, HsHprofTag tag, uint64_t id, uint32_t thread,
                      uint32_t detail)
{
  const gboolean has_detail = tag == HS_HPROF_ROOT_JNI_LOCAL || tag == HS_HPROF_ROOT_JAVA_FRAME ||
                              tag == HS_HPROF_ROOT_THREAD || tag == HS_HPROF_ROOT_JNI_MONITOR;

  open_heap_record (writer, tag);
  put_id (writer, id);
  if (tag == HS_HPROF_ROOT_JNI_GLOBAL)
    put_id (writer, 0);
  if (has_detail || tag == HS_HPROF_ROOT_NATIVE_STACK || tag == HS_HPROF_ROOT_THREAD_BLOCK)
    put_u32 (writer, thread);
  if (has_detail)
    put_u32 (writer, detail);
}

void
hs_hprof_writer_heap (HsHprofWriter *writer, uint32_t number, const char *name)
{
  const uint64_t name_id = hs_hprof_writer_name (writer, name);

  open_heap_record (writer, HS_HPROF_HEAP_SWITCH);
  put_u32 (writer, number);
  put_id (writer, name_id);
}

uint64_t
hs_hprof_writer_frame (HsHprofWriter *writer, uint64_t class_id, const char *method,
                       const char *source, int32_t line)
{
  const uint64_t method_id = hs_hprof_writer_name (writer, method);
  const uint64_t signature_id = hs_hprof_writer_name (writer, "()V");
  const uint64_t source_id = hs_hprof_writer_name (writer, source);

  open_record (writer, HS_HPROF_RECORD_FRAME);
  put_id (writer, ++writer->n_frames);
  put_id (writer, method_id);
  put_id (writer, signature_id);
  put_id (writer, source_id);
  put_u32 (writer, ensure_class (writer, class_id)->serial);
  put_u32 (writer, (uint32_t) line);
  return writer->n_frames;
}

void
hs_hprof_writer_trace (HsHprofWriter *writer, uint32_t serial, uint32_t thread,
                       const uint64_t *frames, size_t n_frames)
{
  open_record (writer, HS_HPROF_RECORD_TRACE);
  put_u32 (writer, serial);
  put_u32 (writer, thread);
  put_u32 (writer, n_frames);
  for (size_t i = 0; i < n_frames; i++)
    put_id (writer, frames[i]);
}

GByteArray *
hs_hprof_writer_copy (HsHprofWriter *writer)
{
  close_record (writer);
  return g_byte_array_append (g_byte_array_new (), writer->bytes->data, writer->bytes->len);
}

GBytes *
hs_hprof_writer_finish (HsHprofWriter *writer)
{
  hs_hprof_writer_record (writer, HS_HPROF_RECORD_HEAP_DUMP_END, NULL, 0);
  return g_bytes_new (writer->bytes->data, writer->bytes->len);
}
