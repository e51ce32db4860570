#include "hs-android-dump.h"

#include "support/hs-test-files.h"

#include <inttypes.h>

#define API_6 23U
#define API_7 24U
#define API_8 26U

static void
add_static (GArray *statics, const char *name, HsHprofBasic basic, uint64_t value)
{
  const HsWriterField field = { name, basic, value };

  g_array_append_val (statics, field);
}

uint64_t
hs_android_dump_class_with (HsAndroidDump *dump, HsWriterClass klass, uint32_t overhead)
{
  g_autoptr (GArray) statics = g_array_new (TRUE, TRUE, sizeof (HsWriterField));

  if (klass.id == 0)
    klass.id = hs_hprof_writer_new_id (dump->writer);
  if (klass.super == 0 && klass.id != dump->object_class)
    klass.super = dump->object_class;
  if (overhead > 0)
    {
      hs_hprof_writer_primitive_array (dump->writer, klass.id + 1, HS_HPROF_BYTE, NULL, overhead);
      add_static (statics, dump->api_level >= API_7 ? "$classOverhead" : "$staticOverhead",
                  HS_HPROF_OBJECT, klass.id + 1);
    }
  if (dump->api_level >= API_8)
    {
      add_static (statics, "$class$flags", HS_HPROF_INT, 7);
      add_static (statics, "$class$name", HS_HPROF_OBJECT, 0);
      add_static (statics, "$class$shadow$_klass_", HS_HPROF_OBJECT, 0);
      add_static (statics, "$class$shadow$_monitor_", HS_HPROF_INT, 0);
    }
  for (const HsWriterField *field = klass.statics; field != NULL && field->name != NULL; field++)
    g_array_append_val (statics, *field);
  klass.statics = (const HsWriterField *) statics->data;
  hs_hprof_writer_class (dump->writer, &klass);
  hs_hprof_writer_root (dump->writer, HS_HPROF_ROOT_STICKY_CLASS, klass.id, 0, 0);
  return klass.id;
}

uint64_t
hs_android_dump_class (HsAndroidDump *dump, const char *name, uint64_t super, uint32_t size,
                       const HsWriterField *fields)
{
  const HsWriterClass klass = {
    .name = name, .super = super, .instance_size = size, .fields = fields
  };

  return hs_android_dump_class_with (dump, klass, 0);
}

static void
write_core_classes (HsAndroidDump *dump)
{
  const bool is_from_6 = dump->api_level >= API_6;
  const HsWriterField *header = HS_WRITER_FIELDS ({ "shadow$_klass_", HS_HPROF_OBJECT, 0 },
                                                  { "shadow$_monitor_", HS_HPROF_INT, 0 });
  const HsWriterField *inline_string = HS_WRITER_FIELDS (
      { "count", HS_HPROF_INT, 0 }, { "hash", HS_HPROF_INT, 0 }, { "value", HS_HPROF_OBJECT, 0 });
  const HsWriterField *shared_string =
      HS_WRITER_FIELDS ({ "value", HS_HPROF_OBJECT, 0 }, { "count", HS_HPROF_INT, 0 },
                        { "hashCode", HS_HPROF_INT, 0 }, { "offset", HS_HPROF_INT, 0 });
  const HsWriterField *name_and_flags =
      HS_WRITER_FIELDS ({ "name", HS_HPROF_OBJECT, 0 }, { "flags", HS_HPROF_INT, 0 });
  const HsWriterField *by_name =
      HS_WRITER_FIELDS ({ "flags", HS_HPROF_INT, 0 }, { "name", HS_HPROF_OBJECT, 0 });

  dump->object_class = hs_hprof_writer_new_id (dump->writer);
  hs_android_dump_class_with (dump,
                              (HsWriterClass){ .id = dump->object_class,
                                               .name = "java.lang.Object",
                                               .instance_size = 8,
                                               .fields = is_from_6 ? header : NULL },
                              12);
  hs_android_dump_class (dump, "java.lang.Class", 0,
                         dump->api_level >= API_8 ? 0 : HS_DUMP_CLASS_SIZE,
                         dump->api_level >= 22 ? by_name : name_and_flags);
  dump->string_class = hs_android_dump_class (dump, "java.lang.String", 0, is_from_6 ? 16 : 24,
                                              is_from_6 ? inline_string : shared_string);
  dump->array_class = hs_android_dump_class (dump, "java.lang.Object[]", 0, 0, NULL);
}

HsAndroidDump
hs_android_dump_new (uint32_t api_level, HsAndroidDumpFlags flags)
{
  HsAndroidDump dump = { .writer = hs_hprof_writer_new (4, flags & HS_DUMP_CONVERTED ? 2 : 3),
                         .api_level = api_level };
  const HsWriterClass version = { .name = "android.os.Build$VERSION",
                                  .instance_size = 8,
                                  .statics =
                                      HS_WRITER_FIELDS ({ "SDK_INT", HS_HPROF_INT, api_level }) };

  write_core_classes (&dump);
  if (!(flags & HS_DUMP_WITHOUT_VERSION))
    hs_android_dump_class_with (&dump, version, 8);
  if ((flags & HS_DUMP_EARLY_ART) || api_level == 21 || api_level == 22)
    hs_android_dump_class (&dump, "java.lang.reflect.ArtMethod", 0, 8, NULL);
  return dump;
}

uint64_t
hs_android_dump_string (HsAndroidDump *dump, uint64_t id, const char *text)
{
  gsize n_bytes;
  g_autofree char *wide = g_convert (text, -1, "UTF-16BE", "UTF-8", NULL, &n_bytes, NULL);
  const uint64_t length = n_bytes / 2;
  const bool is_compressed = dump->api_level >= API_8 && g_str_is_ascii (text);

  if (id == 0)
    id = hs_hprof_writer_new_id (dump->writer);
  if (dump->api_level < API_6)
    {
      const uint64_t array =
          hs_hprof_writer_primitive_array (dump->writer, 0, HS_HPROF_CHAR, wide, length);

      return hs_hprof_writer_instance (dump->writer, id, dump->string_class,
                                       HS_WRITER_VALUES (array, length));
    }

  const uint64_t array = id + (length > 0 ? 16 : 8);
  hs_hprof_writer_instance (dump->writer, id, dump->string_class,
                            HS_WRITER_VALUES (length, 0, array));
  hs_hprof_writer_primitive_array (dump->writer, array,
                                   is_compressed ? HS_HPROF_BYTE : HS_HPROF_CHAR,
                                   is_compressed ? text : wide, length);
  return id;
}

HsHeap *
hs_android_dump_open (HsAndroidDump *dump, const char *mapping)
{
  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (dump->writer);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (bytes);
  g_autofree char *mapping_path =
      mapping != NULL ? hs_test_write_file ("mapping.txt", mapping, strlen (mapping)) : NULL;
  const HsOpenOptions options = { .mapping_path = mapping_path };
  g_autoptr (GError) error = NULL;
  HsHeap *heap = hs_heap_open_mapped (file, "test.hprof", &options, NULL, &error);

  g_clear_pointer (&dump->writer, hs_hprof_writer_free);
  g_assert_no_error (error);
  return heap;
}

void
hs_assert_spans (const HsLayout *layout, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      g_string_append_printf (text, "%" PRId64 " %s, ", span->offset, span->name);
    }
  g_string_append_printf (text, "%" PRIu64, layout->size);
  g_assert_cmpstr (text->str, ==, expected);
}
