/* What a whole dump says. */

#include "formats/hprof/hs-hprof.h"
#include "heap/hs-describe.h"
#include "heap/hs-field.h"
#include "hprof-fixture.h"
#include "support/hs-test-files.h"

static void
assert_text (const HsHeap *heap, uint64_t address, const char *expected)
{
  g_autofree char *text = hs_object_text (heap, hs_test_object (heap, address), 100);

  g_assert_cmpstr (text, ==, expected);
}

static void
assert_values (const HsHeap *heap, GArray *fields, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = &g_array_index (fields, HsField, i);
      g_autofree char *value = hs_describe_value (heap, field->value);

      g_string_append_printf (text, "%s %s=%s;", field->type, field->name, value);
    }
  g_array_unref (fields);
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_clean_dump (const void *data)
{
  g_autoptr (GByteArray) file = clean_file (GPOINTER_TO_UINT (data), NULL);
  g_autoptr (HsHeap) heap = open_file (file);

  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->dump_names->len, ==, 0);
  g_assert_cmpuint (heap->total.count, ==, N_OBJECTS);
  g_assert_cmpuint (hs_heap_n_types (heap), ==, N_CLASSES);
  g_assert_cmpstr (type_name_at (heap, NODE_CLASS), ==, "java.lang.Class");
  g_assert_cmpuint (hs_object_represented_type (heap, hs_test_object (heap, NODE_CLASS)), ==,
                    hs_heap_type_id (heap, hs_test_object (heap, NODE (3))));
  g_assert_cmpuint (hs_object_at (heap, NODE (3) + 8), ==, HS_NO_OBJECT);
  g_assert_cmpuint (hs_object_at (heap, 0), ==, HS_NO_OBJECT);
  assert_text (heap, LABEL (17), "node 17");
  assert_references (heap, NODE (1), "next=0x10200 label=0x10140 <class>=0x1500");
  assert_references (heap, NODE_CLASS, "static head=0x10000 <superclass>=0x1000 <class>=0x1100");
}

static void
test_values (const void *data)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);
  const uint64_t klass = hs_hprof_writer_class (
      writer,
      &(HsWriterClass){
          .name = "All",
          .super = NODE_CLASS,
          .fields = HS_WRITER_FIELDS ({ "z", HS_HPROF_BOOLEAN, 0 }, { "c", HS_HPROF_CHAR, 0 },
                                      { "f", HS_HPROF_FLOAT, 0 }, { "d", HS_HPROF_DOUBLE, 0 },
                                      { "b", HS_HPROF_BYTE, 0 }, { "s", HS_HPROF_SHORT, 0 },
                                      { "j", HS_HPROF_LONG, 0 }),
          .statics = HS_WRITER_FIELDS ({ "LIMIT", HS_HPROF_INT, 0xffffff85 },
                                       { "<init_lock>", HS_HPROF_OBJECT, LOCAL }),
      });
  const uint64_t all =
      hs_hprof_writer_instance (writer, 0, klass,
                                HS_WRITER_VALUES (1, 'x', 0x3fc00000, 0xc002000000000000, 0xff,
                                                  0xfffe, -3ULL, 0, 7, LABEL (2)));
  const uint64_t shorts =
      hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_SHORT, "\0\1\1\0\xff\xff", 3);
  const uint64_t nodes = hs_hprof_writer_object_array (writer, 0, NODES_CLASS,
                                                       HS_WRITER_VALUES (0, 0x77770, NODE (1)));
  g_autoptr (HsHeap) heap = open_writer (writer);
  g_autoptr (GArray) elements = hs_object_elements (heap, hs_test_object (heap, nodes), 0, 9);

  assert_values (heap, hs_object_fields (heap, hs_test_object (heap, all)),
                 "boolean z=true;char c='x';float f=1.5;double d=-2.25;byte b=-1;short s=-2;"
                 "long j=-3;Object next=null;int number=7;String label=\"node 2\";");
  assert_values (heap, hs_object_fields (heap, hs_test_object (heap, klass)), "int LIMIT=-123;");
  assert_references (heap, klass, "<init_lock>=0x8100 <superclass>=0x1500 <class>=0x1100");
  assert_values (heap, hs_object_elements (heap, hs_test_object (heap, shorts), 1, 9),
                 "short [1]=256;short [2]=-1;");
  g_assert_cmpuint (elements->len, ==, 3);
  g_assert_cmpint (g_array_index (elements, HsField, 1).value.kind, ==, HS_VALUE_DANGLING);
  assert_references (heap, nodes, "[2]=0x10100 <class>=0x1600");
}

static void
test_class_names (void)
{
  static const char *const names[][2] = {
    { "java/util/Map$Entry", "java.util.Map$Entry" },
    { "[[I", "int[][]" },
    { "[[Ljava/lang/String;", "java.lang.String[][]" },
    { "[LI;", "I[]" },
    { "java.lang.Object[]", "java.lang.Object[]" },
    { "shop/Shop$$Lambda+0x00007f01", "shop.Shop$$Lambda/0x00007f01" },
    { "[Lshop/Shop$$Lambda+0x00007f01;", "shop.Shop$$Lambda/0x00007f01[]" },
    { "shop/Shop$$Lambda$1/791452441", "shop.Shop$$Lambda$1/791452441" },
    { "caf\xc3\xa9/\xed\xa0\xbd\xed\xb8\x80", "café.😀" },
    { "Lone\xed\xa0\xbd", "Lone\xef\xbf\xbd" },
    { "Red\033[31m", "Red\\u001b[31m" },
  };
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  uint64_t ids[G_N_ELEMENTS (names)];

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    ids[i] = hs_hprof_writer_class (writer, &(HsWriterClass){ .name = names[i][0] });

  g_autoptr (HsHeap) heap = open_writer (writer);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const HsTypeId type = hs_object_represented_type (heap, hs_test_object (heap, ids[i]));

      g_assert_cmpstr (hs_heap_type (heap, type)->name, ==, names[i][1]);
    }
}

static void
test_wide_string (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t bytes =
      hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_BYTE, "\xac\x20!\0", 4);
  const uint64_t string =
      hs_hprof_writer_instance (writer, 0, STRING_CLASS, HS_WRITER_VALUES (bytes, 1));
  g_autoptr (HsHeap) heap = open_writer (writer);

  assert_text (heap, string, "€!");
}

static void
test_shared_string (void)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (4, 1);
  const uint64_t klass = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java/lang/String",
                                .fields = HS_WRITER_FIELDS ({ "count", HS_HPROF_INT, 0 },
                                                            { "offset", HS_HPROF_INT, 0 },
                                                            { "value", HS_HPROF_OBJECT, 0 }) });
  const uint64_t chars =
      hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_CHAR, "\0h\0e\0a\0p", 4);
  const uint64_t part = hs_hprof_writer_instance (writer, 0, klass, HS_WRITER_VALUES (2, 1, chars));
  const uint64_t beyond =
      hs_hprof_writer_instance (writer, 0, klass, HS_WRITER_VALUES (2, 3, chars));
  g_autoptr (HsHeap) heap = open_writer (writer);

  assert_text (heap, part, "ea");
  assert_text (heap, beyond, NULL);
}

static void
test_referents (void)
{
  static const char *const kinds[][2] = {
    { "java/lang/ref/SoftReference", "soft" },
    { "java/lang/ref/WeakReference", "weak" },
    { "java/lang/ref/FinalReference", "finalizer" },
    { "java/lang/ref/PhantomReference", "phantom" },
  };
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const HsWriterField *own = HS_WRITER_FIELDS ({ "referent", HS_HPROF_OBJECT, 0 });
  const uint64_t reference = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "java/lang/ref/Reference",
                                .fields = HS_WRITER_FIELDS ({ "referent", HS_HPROF_OBJECT, 0 },
                                                            { "queue", HS_HPROF_OBJECT, 0 }) });

  for (uint64_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      const HsWriterClass kind = { .name = kinds[i][0], .super = reference };
      const HsWriterClass entry = { 0x2000 + i * 0x100, "Entry",
                                    hs_hprof_writer_class (writer, &kind), .fields = own };

      hs_hprof_writer_instance (writer, 0x3000 + i * 0x100, hs_hprof_writer_class (writer, &entry),
                                HS_WRITER_VALUES (NODE (0), NODE (1), NODE (2)));
    }

  g_autoptr (HsHeap) heap = open_writer (writer);
  for (uint32_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autofree char *expected =
          g_strdup_printf ("referent=0x10000 referent (%s)=0x10100 queue=0x10200 <class>=0x%x",
                           kinds[i][1], 0x2000 + i * 0x100);

      assert_references (heap, 0x3000 + i * 0x100, expected);
    }
}

static void
test_loaders (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t kind = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "shop/PluginLoader",
                                .fields = HS_WRITER_FIELDS ({ "name", HS_HPROF_OBJECT, 0 }) });
  const HsWriterClass plugin = { 0x2000, "Plugin", OBJECT_CLASS,
                                 0x3000, NODE (1), .domain = NODE (2) };

  hs_hprof_writer_instance (writer, 0x3000, kind, HS_WRITER_VALUES (LABEL (4)));
  hs_hprof_writer_class (writer, &plugin);

  g_autoptr (HsHeap) heap = open_writer (writer);
  const HsType *type =
      hs_heap_type (heap, hs_object_represented_type (heap, hs_test_object (heap, 0x2000)));
  const HsLoader *loader = &g_array_index (heap->loaders, HsLoader, type->loader);
  g_assert_cmpuint (heap->loaders->len, ==, 2);
  g_assert_cmpstr (loader->name, ==, "PluginLoader \"node 4\" 0x3000");
  g_assert_cmpuint (loader->object, ==, hs_test_object (heap, 0x3000));
  assert_references (heap, 0x2000,
                     "<superclass>=0x1000 <class loader>=0x3000 <signers>=0x10100 "
                     "<protection domain>=0x10200 <class>=0x1100");
}

static const char *
root_label (const HsHeap *heap, uint64_t address)
{
  for (uint64_t i = 0; i < heap->roots.length; i++)
    if (hs_vector_at (&heap->roots, HsRoot, i).object == hs_test_object (heap, address))
      return hs_vector_at (&heap->roots, HsRoot, i).name;
  return NULL;
}

static void
test_roots (const void *data)
{
  static const struct
  {
    HsHprofTag tag;
    const char *label;
  } roots[] = {
    { HS_HPROF_ROOT_JNI_GLOBAL, "JNI global" },
    { HS_HPROF_ROOT_JNI_LOCAL, "JNI local" },
    { HS_HPROF_ROOT_JAVA_FRAME, "local variable" },
    { HS_HPROF_ROOT_NATIVE_STACK, "native stack" },
    { HS_HPROF_ROOT_THREAD_BLOCK, "thread block" },
    { HS_HPROF_ROOT_MONITOR, "busy monitor" },
    { HS_HPROF_ROOT_INTERNED_STRING, "interned string" },
    { HS_HPROF_ROOT_FINALIZING, "awaiting finalization" },
    { HS_HPROF_ROOT_DEBUGGER, "debugger" },
    { HS_HPROF_ROOT_REFERENCE_CLEANUP, "reference cleanup" },
    { HS_HPROF_ROOT_VM_INTERNAL, "VM internal" },
    { HS_HPROF_ROOT_JNI_MONITOR, "JNI monitor" },
    { HS_HPROF_ROOT_UNKNOWN, "unknown root" },
    { HS_HPROF_UNREACHABLE, NULL },
  };
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);

  /* There is no thread 9, so its locals stay roots. */
  for (size_t i = 0; i < G_N_ELEMENTS (roots); i++)
    hs_hprof_writer_root (writer, roots[i].tag, NODE (i), 9, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_LOCAL, NODE (32), 1, 0);

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_assert_true (heap->complete);
  for (size_t i = 0; i < G_N_ELEMENTS (roots); i++)
    g_assert_cmpstr (root_label (heap, NODE (i)), ==, roots[i].label);
  g_assert_cmpstr (root_label (heap, THREAD), ==, "thread");
  g_assert_null (root_label (heap, LOCAL));
  assert_references (heap, THREAD, "<local>=0x8100 <JNI local>=0x12000 <class>=0x1300");
}

static void
test_stack_trace (const void *data)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (GPOINTER_TO_UINT (data), NULL);
  const uint64_t frame = hs_hprof_writer_frame (writer, NODE_CLASS, "walk", "Node.java", 42);

  hs_hprof_writer_trace (writer, 5, 1, HS_WRITER_VALUES (frame, frame + 1));

  g_autoptr (HsHeap) heap = open_writer (writer);
  const HsHprof *dump = hs_hprof_of (heap);
  const HsHprofFrame first = hs_hprof_stack_frame (dump, 5, 0);
  g_autofree char *method = hs_hprof_string (dump, first.method_id, 10);
  g_autofree char *source = hs_hprof_string (dump, first.source_id, 10);
  g_assert_cmpuint (hs_hprof_stack_depth (dump, 5), ==, 2);
  g_assert_cmpstr (hs_heap_type (heap, first.type)->name, ==, "shop.Node");
  g_assert_cmpstr (method, ==, "walk");
  g_assert_cmpstr (source, ==, "Node.java");
  g_assert_cmpint (first.line, ==, 42);
  g_assert_cmpuint (hs_hprof_stack_frame (dump, 5, 1).type, ==, HS_NO_TYPE);
  g_assert_cmpuint (hs_hprof_stack_frame (dump, 5, 2).type, ==, HS_NO_TYPE);
  g_assert_cmpuint (hs_hprof_stack_depth (dump, 6), ==, 0);
}

static const char *
space_at (const HsHeap *heap, uint64_t address)
{
  return g_array_index (heap->spaces, HsSpace,
                        hs_heap_space_id (heap, hs_test_object (heap, address)))
      .id;
}

static void
test_heaps (void)
{
  static const char *const heaps[] = { "zygote", "app", "zygote", "image" };
  g_autoptr (HsHprofWriter) writer = write_clean_dump (4, NULL);
  uint64_t ids[G_N_ELEMENTS (heaps)];

  for (uint32_t i = 0; i < G_N_ELEMENTS (heaps); i++)
    {
      hs_hprof_writer_heap (writer, heaps[i][0], heaps[i]);
      if (i == 1)
        hs_hprof_writer_segment (writer);
      ids[i] = hs_hprof_writer_instance (writer, 0, NODE_CLASS, NULL, 0);
    }

  g_autoptr (HsHeap) heap = open_writer (writer);
  g_assert_cmpuint (heap->spaces->len, ==, 4);
  g_assert_cmpstr (space_at (heap, NODE (0)), ==, "default");
  for (size_t i = 0; i < G_N_ELEMENTS (heaps); i++)
    {
      g_assert_cmpstr (space_at (heap, ids[i]), ==, heaps[i]);
      g_assert_cmpint (hs_heap_is_in_platform_space (heap, hs_test_object (heap, ids[i])), ==,
                       i != 1);
    }
  g_assert_cmpuint (
      hs_heap_tally (heap, hs_heap_type_id (heap, hs_test_object (heap, ids[0])), 0).count, ==, 2);
}

/* The counts are those of another parser: classes, instances, object and primitive arrays. */
static void
test_public_dumps (void)
{
  static const struct
  {
    const char *name;
    uint32_t n_records;
  } dumps[] = {
    { "hotspot/jdk8_x64_netbeans_slurp64.hprof", 474 + 4149 + 748 + 2891 },
    { "hotspot/mat_oracle_jdk7_21_x64.hprof", 541 + 10217 + 2430 + 8853 },
    { "hotspot/mat_sun_jdk5_64bit.hprof", 411 + 1036 + 454 + 1963 },
    { "hotspot/mat_sun_jdk6_32bit.hprof", 1281 + 8664 + 2431 + 3822 },
    { "hotspot/mat_oracle_jdk7_21_hprofagent.hprof", 856 + 3698 + 961 + 1782 },
    { "android/art_2025-02_ahat_test-dump.hprof", 1126 + 22094 + 650 + 2049 },
    { "android/dalvik_api19_dialer.hprof", 3571 + 24612 + 1919 + 13585 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (dumps); i++)
    {
      g_autofree char *path = hs_test_public_dump (dumps[i].name);
      uint32_t n_records = 0;

      if (path == NULL)
        return;
      for (uint32_t index = 0, n_dumps = 1; index < n_dumps; index++)
        {
          g_autoptr (GError) error = NULL;
          g_autoptr (HsHeap) heap =
              hs_heap_open (path, &(HsOpenOptions){ .dump_index = index }, NULL, &error);

          g_assert_no_error (error);
          g_assert_true (heap->complete);
          assert_graph_has_references (heap);
          n_records += hs_hprof_of (heap)->n_records;
          n_dumps = heap->dump_names->len;
        }
      g_assert_cmpuint (n_records, ==, dumps[i].n_records);
    }
}

static void
test_fields_by_name (void)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  const uint64_t base = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "Base",
                                .fields = HS_WRITER_FIELDS ({ "id", HS_HPROF_INT, 0 },
                                                            { "next", HS_HPROF_OBJECT, 0 }),
                                .statics = HS_WRITER_FIELDS ({ "COUNT", HS_HPROF_LONG, 9 }) });
  const uint64_t derived = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "Derived",
                                .super = base,
                                .fields = HS_WRITER_FIELDS ({ "id", HS_HPROF_LONG, 0 }) });
  const uint64_t last_id = hs_hprof_writer_instance (writer, 0, base, HS_WRITER_VALUES (1, 0));
  const uint64_t first_id =
      hs_hprof_writer_instance (writer, 0, derived, HS_WRITER_VALUES (3, 2, last_id));

  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, first_id, 1, 0);

  g_autoptr (HsHeap) heap = open_writer (writer);
  const HsObject first = hs_test_object (heap, first_id);
  const HsObject last = hs_test_object (heap, last_id);
  const HsTypeId type = hs_heap_type_id (heap, last);
  const HsFieldHandle *id = hs_type_find_field (heap, type, "id");

  /* What was found for a class serves its subclass, though that has a field of the same name. */
  g_assert_cmpint (hs_object_read_field (heap, last, id).integer, ==, 1);
  g_assert_cmpint (hs_object_read_field (heap, first, id).integer, ==, 2);
  g_assert_cmpint (hs_value_field (heap, hs_value_of_object (first), "id").integer, ==, 3);
  g_assert_cmpint (hs_value_field (heap, hs_value_of_object (first), "next.id").integer, ==, 1);
  g_assert_cmpint (hs_value_field (heap, hs_value_of_object (last), "next.id").kind, ==,
                   HS_VALUE_NONE);
  g_assert_null (hs_type_find_field (heap, type, "i"));
  g_assert_cmpint (hs_type_static (heap, type, "COUNT").integer, ==, 9);
  g_assert_cmpint (hs_object_element (heap, first, 0).kind, ==, HS_VALUE_NONE);
}

void
add_reading_tests (void)
{
  g_test_add_func ("/hprof/fields-by-name", test_fields_by_name);
  add_for_both_id_sizes ("/hprof/reading/clean-dump", test_clean_dump);
  add_for_both_id_sizes ("/hprof/reading/values", test_values);
  add_for_both_id_sizes ("/hprof/reading/roots", test_roots);
  add_for_both_id_sizes ("/hprof/reading/stack-trace", test_stack_trace);
  g_test_add_func ("/hprof/reading/class-names", test_class_names);
  g_test_add_func ("/hprof/reading/wide-string", test_wide_string);
  g_test_add_func ("/hprof/reading/shared-string", test_shared_string);
  g_test_add_func ("/hprof/reading/referents", test_referents);
  g_test_add_func ("/hprof/reading/loaders", test_loaders);
  g_test_add_func ("/hprof/reading/heaps", test_heaps);
  g_test_add_func ("/hprof/reading/public-dumps", test_public_dumps);
}
