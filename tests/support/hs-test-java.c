#include "support/hs-test-java.h"

#include "support/hs-test-files.h"

static uint64_t
add_class (HsTestJava *java, const char *name, const HsWriterField *fields,
           const HsWriterField *statics)
{
  const uint64_t id = hs_hprof_writer_class (
      java->writer,
      &(HsWriterClass){
          .name = name, .super = java->object_class, .fields = fields, .statics = statics });

  hs_hprof_writer_root (java->writer, HS_HPROF_ROOT_STICKY_CLASS, id, 0, 0);
  return id;
}

HsTestJava
hs_test_java_new (void)
{
  HsTestJava java = { .writer = hs_hprof_writer_new (8, 2) };

  java.object_class = add_class (&java, "java/lang/Object", NULL, NULL);
  add_class (&java, "java/lang/Class", NULL, NULL);

  /* Fresh ids alone would suggest a much wider alignment than 8 bytes. */
  hs_hprof_writer_instance (java.writer, hs_hprof_writer_new_id (java.writer) + 8,
                            java.object_class, NULL, 0);
  java.array_class = add_class (&java, "[Ljava/lang/Object;", NULL, NULL);
  java.string_class =
      add_class (&java, "java/lang/String",
                 HS_WRITER_FIELDS ({ "hash", HS_HPROF_INT, 0 }, { "coder", HS_HPROF_BYTE, 0 },
                                   { "value", HS_HPROF_OBJECT, 0 }),
                 NULL);
  java.integer_class =
      add_class (&java, "java/lang/Integer", HS_WRITER_FIELDS ({ "value", HS_HPROF_INT, 0 }), NULL);
  java.list_class = add_class (
      &java, "java/util/ArrayList",
      HS_WRITER_FIELDS ({ "elementData", HS_HPROF_OBJECT, 0 }, { "size", HS_HPROF_INT, 0 }), NULL);
  java.pair_class = add_class (
      &java, "app/Pair",
      HS_WRITER_FIELDS ({ "first", HS_HPROF_OBJECT, 0 }, { "second", HS_HPROF_OBJECT, 0 }), NULL);
  return java;
}

uint64_t
hs_test_java_bytes (HsTestJava *java, const char *text)
{
  return hs_hprof_writer_primitive_array (java->writer, 0, HS_HPROF_BYTE, text, strlen (text));
}

uint64_t
hs_test_java_string_of (HsTestJava *java, uint64_t bytes)
{
  return hs_hprof_writer_instance (java->writer, 0, java->string_class,
                                   HS_WRITER_VALUES (0, 0, bytes));
}

uint64_t
hs_test_java_string (HsTestJava *java, const char *text)
{
  return hs_test_java_string_of (java, hs_test_java_bytes (java, text));
}

uint64_t
hs_test_java_integer (HsTestJava *java, uint32_t value)
{
  return hs_hprof_writer_instance (java->writer, 0, java->integer_class, HS_WRITER_VALUES (value));
}

uint64_t
hs_test_java_list (HsTestJava *java, const uint64_t *items, uint32_t size, uint32_t capacity)
{
  g_autofree uint64_t *slots = g_new0 (uint64_t, capacity);

  for (uint32_t i = 0; i < size; i++)
    slots[i] = items[i];

  const uint64_t array =
      hs_hprof_writer_object_array (java->writer, 0, java->array_class, slots, capacity);
  return hs_hprof_writer_instance (java->writer, 0, java->list_class,
                                   HS_WRITER_VALUES (array, size));
}

uint64_t
hs_test_java_pair (HsTestJava *java, uint64_t first, uint64_t second)
{
  return hs_hprof_writer_instance (java->writer, 0, java->pair_class,
                                   HS_WRITER_VALUES (first, second));
}

char *
hs_test_java_save (HsTestJava *java, uint64_t kept)
{
  static uint32_t n_saved;
  g_autofree char *name = g_strdup_printf ("java-%u.hprof", n_saved++);
  g_autoptr (HsHprofWriter) writer = java->writer;

  add_class (java, "app/App", NULL, HS_WRITER_FIELDS ({ "kept", HS_HPROF_OBJECT, kept }));
  java->writer = NULL;

  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  return hs_test_write_file (name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}
