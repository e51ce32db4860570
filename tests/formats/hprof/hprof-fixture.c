#include "hprof-fixture.h"

#include "base/hs-cursor.h"
#include "heap/hs-describe.h"
#include "heap/hs-graph.h"

static const HsWriterField string_fields[] = {
  { "value", HS_HPROF_OBJECT, 0 },
  { "coder", HS_HPROF_BYTE, 0 },
  { "hash", HS_HPROF_INT, 0 },
  { 0 },
};
static const HsWriterField node_fields[] = {
  { "next", HS_HPROF_OBJECT, 0 },
  { "number", HS_HPROF_INT, 0 },
  { "label", HS_HPROF_OBJECT, 0 },
  { 0 },
};
static const HsWriterField node_statics[] = { { "head", HS_HPROF_OBJECT, NODE (0) }, { 0 } };

static const HsWriterClass classes[N_CLASSES] = {
  { .id = OBJECT_CLASS, .name = "java/lang/Object" },
  { CLASS_CLASS, "java/lang/Class", .super = OBJECT_CLASS },
  { STRING_CLASS, "java/lang/String", OBJECT_CLASS, .fields = string_fields },
  { THREAD_CLASS, "java/lang/Thread", .super = OBJECT_CLASS },
  { BYTES_CLASS, "[B", .super = OBJECT_CLASS },
  { NODE_CLASS, "shop/Node", OBJECT_CLASS, .fields = node_fields, .statics = node_statics },
  { NODES_CLASS, "[Lshop/Node;", .super = OBJECT_CLASS },
};

HsHprofWriter *
fixture_writer_new (uint32_t id_size)
{
  HsHprofWriter *writer = hs_hprof_writer_new (id_size, 2);

  for (size_t i = 0; i < N_CLASSES; i++)
    hs_hprof_writer_declare (writer, &classes[i]);
  return writer;
}

void
write_class_names (HsHprofWriter *writer)
{
  static const char *const field_names[] = { "value",  "coder", "hash", "next",
                                             "number", "label", "head" };

  for (size_t i = 0; i < G_N_ELEMENTS (field_names); i++)
    hs_hprof_writer_name (writer, field_names[i]);
  for (size_t i = 0; i < N_CLASSES; i++)
    hs_hprof_writer_load_class (writer, classes[i].id, classes[i].name);
}

void
write_class_dumps (HsHprofWriter *writer, uint64_t left_out)
{
  for (size_t i = 0; i < N_CLASSES; i++)
    if (classes[i].id != left_out)
      hs_hprof_writer_class_dump (writer, &classes[i]);
}

void
write_node (HsHprofWriter *writer, uint32_t number)
{
  g_autofree char *text = g_strdup_printf ("node %u", number);
  const uint64_t next = number + 1 < N_NODES ? NODE (number + 1) : 0;

  hs_hprof_writer_instance (writer, NODE (number), NODE_CLASS,
                            HS_WRITER_VALUES (next, number, LABEL (number)));
  hs_hprof_writer_instance (writer, LABEL (number), STRING_CLASS,
                            HS_WRITER_VALUES (LABEL_BYTES (number)));
  hs_hprof_writer_primitive_array (writer, LABEL_BYTES (number), HS_HPROF_BYTE, text,
                                   strlen (text));
}

void
write_thread (HsHprofWriter *writer)
{
  hs_hprof_writer_instance (writer, THREAD, THREAD_CLASS, NULL, 0);
  hs_hprof_writer_instance (writer, LOCAL, NODE_CLASS, NULL, 0);
}

void
write_roots (HsHprofWriter *writer)
{
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, THREAD, 1, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, LOCAL, 1, 0);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, LABEL (0), 0, 0);
  for (size_t i = 0; i < N_CLASSES; i++)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, classes[i].id, 0, 0);
}

HsHprofWriter *
write_clean_dump (uint32_t id_size, Places *places)
{
  HsHprofWriter *writer = fixture_writer_new (id_size);
  Places unwanted;

  if (places == NULL)
    places = &unwanted;
  write_class_names (writer);
  write_class_dumps (writer, 0);
  write_thread (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    {
      if (i % NODES_PER_SEGMENT == 0)
        places->segments[i / NODES_PER_SEGMENT] = hs_hprof_writer_segment (writer);
      places->nodes[i] = hs_hprof_writer_position (writer);
      write_node (writer, i);
    }
  places->roots = hs_hprof_writer_segment (writer);
  write_roots (writer);
  places->end_record = hs_hprof_writer_position (writer);
  return writer;
}

GByteArray *
clean_file (uint32_t id_size, Places *places)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (id_size, places);

  return g_bytes_unref_to_array (hs_hprof_writer_finish (writer));
}

void
set_segment_length (GByteArray *file, size_t segment, uint32_t length)
{
  length = GUINT32_TO_BE (length);
  memcpy (file->data + segment + 5, &length, sizeof length);
}

uint32_t
get_segment_length (const GByteArray *file, size_t segment)
{
  return hs_load_be32 (file->data + segment + 5);
}

typedef struct
{
  const HsGraph *graph;
  HsObject source;
  uint32_t n_strong;
  uint32_t n_weak;
} GraphCheck;

static bool
check_edge (const HsReference *reference, void *data)
{
  GraphCheck *check = data;

  if (reference->strength == HS_STRENGTH_STRONG && reference->rank <= HS_RANK_INCIDENTAL)
    {
      g_assert_cmpuint (check->n_strong, <, check->graph->starts[check->source + 1]);
      g_assert_cmpuint (hs_graph_target (check->graph, check->n_strong), ==, reference->target);
      g_assert_cmpint ((check->graph->targets[check->n_strong] & HS_LINK_INCIDENTAL) != 0, ==,
                       reference->rank == HS_RANK_INCIDENTAL);
      check->n_strong++;
    }
  else
    check->n_weak++;
  return true;
}

void
assert_graph_has_references (const HsHeap *heap)
{
  g_autoptr (HsGraph) graph = hs_graph_new (heap, NULL, NULL);
  GraphCheck check = { .graph = graph };

  for (; check.source < heap->n_objects; check.source++)
    {
      heap->ops->references (heap, check.source, true, check_edge, &check);
      g_assert_cmpuint (check.n_strong, ==, graph->starts[check.source + 1]);
    }
  g_assert_cmpuint (check.n_weak, ==, graph->n_weak);
}

HsHeap *
try_bytes (const uint8_t *bytes, size_t size, uint32_t dump_index, GError **error)
{
  /* A copy of just that size lets the sanitizer see a read past the end. */
  g_autoptr (GBytes) copy = g_bytes_new (bytes, size);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (copy);

  return hs_heap_open_mapped (file, "test.hprof", &(HsOpenOptions){ .dump_index = dump_index },
                              NULL, error);
}

HsHeap *
open_file (const GByteArray *file)
{
  g_autoptr (GError) error = NULL;
  HsHeap *heap = try_bytes (file->data, file->len, 0, &error);

  g_assert_no_error (error);
  return heap;
}

HsHeap *
open_writer (HsHprofWriter *writer)
{
  g_autoptr (GByteArray) file = g_bytes_unref_to_array (hs_hprof_writer_finish (writer));
  HsHeap *heap = open_file (file);

  assert_graph_has_references (heap);
  return heap;
}

const char *
type_name_at (const HsHeap *heap, uint64_t address)
{
  return hs_heap_type_of (heap, hs_test_object (heap, address))->name;
}

typedef struct
{
  const HsHeap *heap;
  GString *text;
} Listing;

static bool
list_reference (const HsReference *reference, void *data)
{
  Listing *listing = data;
  g_autofree char *holder = hs_describe_reference (listing->heap, reference);

  g_string_append_printf (listing->text, "%s%s=0x%" G_GINT64_MODIFIER "x",
                          listing->text->len > 0 ? " " : "", holder,
                          hs_object_address (listing->heap, reference->target));
  return true;
}

char *
describe_references (const HsHeap *heap, HsObject object)
{
  Listing listing = { heap, g_string_new (NULL) };

  hs_object_each_reference (heap, object, list_reference, &listing);
  return g_string_free (listing.text, FALSE);
}

static void
describe_object (const HsHeap *heap, HsObject object, GString *text)
{
  g_autofree char *description = hs_describe_object (heap, object);
  g_autofree char *references = describe_references (heap, object);
  g_autoptr (GArray) fields = hs_object_fields (heap, object);

  g_string_append_printf (text, "%s %u %" G_GUINT64_FORMAT " %s", description,
                          hs_heap_type_id (heap, object), hs_heap_shallow (heap, object),
                          references);
  for (guint i = 0; i < fields->len; i++)
    {
      g_autofree char *value = hs_describe_value (heap, g_array_index (fields, HsField, i).value);

      g_string_append_printf (text, " %s:%s", g_array_index (fields, HsField, i).name, value);
    }
  g_string_append_c (text, '\n');
}

char *
describe_heap (const HsHeap *heap)
{
  GString *text = g_string_new (NULL);

  for (HsObject object = 0; object < heap->n_objects; object++)
    describe_object (heap, object, text);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    g_string_append_printf (text, "%s %" G_GUINT64_FORMAT "\n", hs_heap_type (heap, type)->name,
                            hs_heap_tally (heap, type, HS_ALL_SPACES).shallow);
  for (uint64_t i = 0; i < heap->roots.length; i++)
    g_string_append_printf (text, "%s %u\n", hs_vector_at (&heap->roots, HsRoot, i).name,
                            hs_vector_at (&heap->roots, HsRoot, i).object);
  for (guint i = 0; i < heap->warnings->len; i++)
    g_string_append_printf (text, "%s\n", (const char *) heap->warnings->pdata[i]);
  return g_string_free (text, FALSE);
}

void
assert_references (const HsHeap *heap, uint64_t address, const char *expected)
{
  g_autofree char *references = describe_references (heap, hs_test_object (heap, address));

  g_assert_cmpstr (references, ==, expected);
}

static const char *
describe_clean (uint32_t id_size)
{
  static char *descriptions[2];
  char **description = &descriptions[id_size == 8];

  if (*description == NULL)
    {
      g_autoptr (GByteArray) file = clean_file (id_size, NULL);
      g_autoptr (HsHeap) clean = open_file (file);

      *description = describe_heap (clean);
    }
  return *description;
}

void
assert_same_as_clean (const HsHeap *heap, uint32_t id_size)
{
  g_autofree char *found = describe_heap (heap);

  if (heap->warnings->len > 0)
    g_assert_cmpstr (heap->warnings->pdata[0], ==, NULL);
  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpstr (found, ==, describe_clean (id_size));
}

void
assert_damage (const HsHeap *heap, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_assert_false (heap->complete);
  for (guint i = 0; i < heap->warnings->len; i++)
    if (strstr (heap->warnings->pdata[i], text) != NULL)
      return;
  g_error ("No warning says “%s”; the first is “%s”", text, (char *) heap->warnings->pdata[0]);
}

void
assert_refused (const uint8_t *bytes, size_t size, HsError code, const char *text)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (try_bytes (bytes, size, 0, &error));
  g_assert_error (error, HS_ERROR, (int) code);
  if (strstr (error->message, text) == NULL)
    g_error ("“%s” does not say “%s”", error->message, text);
}

void
add_for_both_id_sizes (const char *path, GTestDataFunc func)
{
  for (uint32_t id_size = 4; id_size <= 8; id_size += 4)
    {
      g_autofree char *name = g_strdup_printf ("%s/%u-byte-ids", path, id_size);

      g_test_add_data_func (name, GUINT_TO_POINTER (id_size), func);
    }
}
