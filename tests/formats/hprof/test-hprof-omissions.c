/* Roots and references that a dumper leaves out, and locals that only borrow. */

#include "analysis/hs-analysis.h"
#include "analysis/paths/hs-freed.h"
#include "analysis/suspects/hs-survivors.h"
#include "hprof-fixture.h"

#define REFERENCE(name)      \
  {                          \
    name, HS_HPROF_OBJECT, 0 \
  }
#define NUMBER(name)      \
  {                       \
    name, HS_HPROF_INT, 0 \
  }

static uint64_t
add_class (HsHprofWriter *writer, const char *name, uint64_t super, const HsWriterField *fields)
{
  return hs_hprof_writer_class (writer,
                                &(HsWriterClass){ .name = name, .super = super, .fields = fields });
}

static uint64_t
add_node (HsHprofWriter *writer)
{
  return hs_hprof_writer_instance (writer, 0, NODE_CLASS, NULL, 0);
}

static HsAnalysis *
analyse (HsHprofWriter *writer)
{
  g_autoptr (HsHeap) heap = open_writer (writer);

  assert_graph_has_references (heap);
  return hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
}

static HsStrength
strength_at (const HsAnalysis *analysis, uint64_t address)
{
  return hs_analysis_strength (analysis, hs_test_object (hs_analysis_heap (analysis), address));
}

static uint64_t
owner_at (const HsAnalysis *analysis, uint64_t address)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  const HsObject owner = hs_analysis_dominator (analysis, hs_test_object (heap, address));

  return owner < heap->n_objects ? hs_object_address (heap, owner) : 0;
}

/* JDK 8 notes the class in its map of values; later ones do not. */
static void
test_class_values (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t map_class = add_class (writer, "java/lang/ClassValue$ClassValueMap", OBJECT_CLASS,
                                        HS_WRITER_FIELDS (REFERENCE ("type")));
  const uint64_t dead_class = add_class (writer, "shop/Dead", OBJECT_CLASS, NULL);
  const uint64_t of_live =
      hs_hprof_writer_instance (writer, 0, map_class, HS_WRITER_VALUES (NODE_CLASS));
  const uint64_t of_dead =
      hs_hprof_writer_instance (writer, 0, map_class, HS_WRITER_VALUES (dead_class));
  const uint64_t of_unknown = hs_hprof_writer_instance (writer, 0, map_class, NULL, 0);
  const uint64_t garbage = add_node (writer);
  g_autoptr (HsAnalysis) analysis = analyse (writer);

  g_assert_cmpint (strength_at (analysis, of_live), ==, HS_STRENGTH_GUESSED);
  g_assert_cmphex (owner_at (analysis, of_live), ==, NODE_CLASS);
  g_assert_cmpint (strength_at (analysis, of_unknown), ==, HS_STRENGTH_GUESSED);
  g_assert_cmpint (strength_at (analysis, of_dead), ==, HS_STRENGTH_UNREACHABLE);
  g_assert_cmpint (strength_at (analysis, garbage), ==, HS_STRENGTH_UNREACHABLE);
  g_assert_true (hs_analysis_heap (analysis)->complete);
}

/* What a dump shows of the time since the last collection. */
typedef enum
{
  NO_SIGN,
  BUFFER_TAIL,
  DEAD_BUILDER,
  PAGE_FILLER, /* Not a sign. */
} Sign;

static void
add_sign (HsHprofWriter *writer, Sign sign)
{
  const uint64_t page = 0x70000000;

  if (sign == DEAD_BUILDER)
    hs_hprof_writer_instance (
        writer, 0, add_class (writer, "java/lang/StringBuilder", OBJECT_CLASS, NULL), NULL, 0);
  else if (sign == BUFFER_TAIL)
    hs_hprof_writer_primitive_array (writer, page, HS_HPROF_INT, NULL, 5000);
  else if (sign == PAGE_FILLER)
    hs_hprof_writer_primitive_array (writer, page - 416, HS_HPROF_INT, NULL, 100);
}

typedef struct
{
  bool names_class; /* Otherwise the value is an instance of it. */
  HsStrength of_loader;
  Sign sign;
  HsStrength expected;
} PluginValue;

/* A map of an unknown class leads to a plugin's loader, past a long array. */
static void
test_plugin_value (const void *data)
{
  const PluginValue *wanted = data;
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t map_class = add_class (writer, "java/lang/ClassValue$ClassValueMap", OBJECT_CLASS,
                                        HS_WRITER_FIELDS (REFERENCE ("table")));
  const uint64_t reference_class = add_class (writer, "java/lang/ref/Reference", OBJECT_CLASS,
                                              HS_WRITER_FIELDS (REFERENCE ("referent")));
  const uint64_t soft_class =
      add_class (writer, "java/lang/ref/SoftReference", reference_class, NULL);
  const uint64_t loader = add_node (writer);
  const uint64_t plugin = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "shop/Plugin", .super = OBJECT_CLASS, .loader = loader });
  const uint64_t value =
      wanted->names_class ? plugin : hs_hprof_writer_instance (writer, 0, plugin, NULL, 0);
  uint64_t members[300];

  for (size_t i = 0; i < G_N_ELEMENTS (members); i++)
    members[i] = hs_hprof_writer_object_array (writer, 0, NODES_CLASS, &value, 1);

  const uint64_t table =
      hs_hprof_writer_object_array (writer, 0, NODES_CLASS, members, G_N_ELEMENTS (members));
  const uint64_t map = hs_hprof_writer_instance (writer, 0, map_class, HS_WRITER_VALUES (table));
  const uint64_t soft = hs_hprof_writer_instance (writer, 0, soft_class, HS_WRITER_VALUES (loader));
  if (wanted->of_loader != HS_STRENGTH_UNREACHABLE)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL,
                          wanted->of_loader == HS_STRENGTH_SOFT ? soft : loader, 0, 0);
  add_sign (writer, wanted->sign);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  g_assert_cmpint (strength_at (analysis, map), ==, wanted->expected);
  g_assert_cmpint (strength_at (analysis, loader), ==, MIN (wanted->of_loader, wanted->expected));
}

typedef struct
{
  HsHprofBasic element; /* Of a large array that nothing refers to. */
  Sign sign;
  bool warns;
} Survivor;

static void
test_survivor (const void *data)
{
  const Survivor *wanted = data;
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t array = 0x60000000;
  const uint64_t length = 500000;

  hs_hprof_writer_primitive_array (writer, array, wanted->element, NULL, length);
  hs_hprof_writer_instance (writer, array + 16 + 4 * length, NODE_CLASS, NULL, 0);
  add_sign (writer, wanted->sign);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  g_autofree char *warning = hs_explain_survivors (analysis);
  if (wanted->warns)
    hs_test_assert_holds (warning, "2.0 MB");
  else
    g_assert_null (warning);
}

static void
add_survival_tests (void)
{
  static const struct
  {
    const char *path;
    PluginValue value;
  } values[] = {
    { "/hprof/class-values/live", { true, HS_STRENGTH_STRONG, BUFFER_TAIL, HS_STRENGTH_GUESSED } },
    { "/hprof/class-values/soft", { true, HS_STRENGTH_SOFT, NO_SIGN, HS_STRENGTH_SOFT } },
    { "/hprof/class-values/soft-instance", { false, HS_STRENGTH_SOFT, NO_SIGN, HS_STRENGTH_SOFT } },
    { "/hprof/class-values/dead",
      { true, HS_STRENGTH_UNREACHABLE, BUFFER_TAIL, HS_STRENGTH_UNREACHABLE } },
    { "/hprof/class-values/leak",
      { false, HS_STRENGTH_UNREACHABLE, NO_SIGN, HS_STRENGTH_GUESSED } },
  };
  static const struct
  {
    const char *path;
    Survivor survivor;
  } survivors[] = {
    { "/hprof/survivors/collected", { HS_HPROF_FLOAT, NO_SIGN, .warns = true } },
    { "/hprof/survivors/page-filler", { HS_HPROF_FLOAT, PAGE_FILLER, .warns = true } },
    { "/hprof/survivors/buffer-tail", { HS_HPROF_FLOAT, BUFFER_TAIL, .warns = false } },
    { "/hprof/survivors/dead-builder", { HS_HPROF_FLOAT, DEAD_BUILDER, .warns = false } },
    { "/hprof/survivors/dead-space", { HS_HPROF_INT, NO_SIGN, .warns = false } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (values); i++)
    g_test_add_data_func (values[i].path, &values[i].value, test_plugin_value);
  for (size_t i = 0; i < G_N_ELEMENTS (survivors); i++)
    g_test_add_data_func (survivors[i].path, &survivors[i].survivor, test_survivor);
}

static void
test_serviceability_agent (void)
{
  g_autoptr (HsHprofWriter) writer = fixture_writer_new (8);

  write_class_names (writer);
  write_class_dumps (writer, 0);
  add_class (writer, "java/lang/System", OBJECT_CLASS, NULL);
  write_thread (writer);
  for (uint32_t i = 0; i < N_NODES; i++)
    write_node (writer, i);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, THREAD, 1, 1);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  assert_damage (hs_analysis_heap (analysis), "jhsdb jmap");
  g_assert_cmpint (strength_at (analysis, LOCAL), ==, HS_STRENGTH_GUESSED);
  g_assert_cmpint (strength_at (analysis, NODE (0)), ==, HS_STRENGTH_GUESSED);
  g_assert_cmphex (owner_at (analysis, NODE (0)), ==, NODE_CLASS);
}

typedef struct
{
  uint32_t stack_pointer; /* The chunk is empty at 100. */
  bool is_root;
  bool lacks_stack;
} VirtualThread;

static void
test_virtual_thread (const void *data)
{
  const VirtualThread *wanted = data;
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t chunk_class = add_class (writer, "jdk/internal/vm/StackChunk", OBJECT_CLASS,
                                          HS_WRITER_FIELDS (NUMBER ("sp"), NUMBER ("bottom")));
  const uint64_t continuation_class = add_class (
      writer, "jdk/internal/vm/Continuation", OBJECT_CLASS, HS_WRITER_FIELDS (REFERENCE ("tail")));
  const uint64_t thread_class = add_class (writer, "java/lang/VirtualThread", THREAD_CLASS,
                                           HS_WRITER_FIELDS (REFERENCE ("cont")));
  const uint64_t chunk = hs_hprof_writer_instance (writer, 0, chunk_class,
                                                   HS_WRITER_VALUES (wanted->stack_pointer, 100));
  const uint64_t continuation =
      hs_hprof_writer_instance (writer, 0, continuation_class, HS_WRITER_VALUES (chunk));
  const uint64_t thread =
      hs_hprof_writer_instance (writer, 0, thread_class, HS_WRITER_VALUES (continuation));
  const uint64_t unheld = add_node (writer);

  if (wanted->is_root)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, thread, 2, 0);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  g_assert_cmpint (strength_at (analysis, unheld), ==,
                   wanted->lacks_stack ? HS_STRENGTH_GUESSED : HS_STRENGTH_UNREACHABLE);
  g_assert_cmpint (hs_analysis_heap (analysis)->complete, !=, wanted->lacks_stack);
  if (wanted->lacks_stack)
    assert_damage (hs_analysis_heap (analysis), "stack of 1 virtual thread");
}

/* The frames, innermost first. */
enum
{
  IN_LIBRARY,
  IN_OWNER,
  IN_PROGRAM,
  NOWHERE,
};

typedef struct
{
  uint32_t array_frame;
  uint32_t owner_frame; /* One that is on no stack is a JNI global. */
  bool is_owner_dead;
  bool is_borrowed;
} Borrowing;

static void
test_borrowing (const void *data)
{
  const Borrowing *wanted = data;
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t list_class =
      add_class (writer, "java/util/ArrayList", OBJECT_CLASS,
                 HS_WRITER_FIELDS (REFERENCE ("elementData"), NUMBER ("size")));
  const uint64_t program_class = hs_hprof_writer_class (
      writer, &(HsWriterClass){ .name = "shop/Main", .super = OBJECT_CLASS, .loader = NODE (0) });
  const uint64_t array = hs_hprof_writer_object_array (writer, 0, NODES_CLASS, NULL, 5000);
  const uint64_t list = hs_hprof_writer_instance (writer, 0, list_class, HS_WRITER_VALUES (array));
  const uint64_t thread = hs_hprof_writer_instance (writer, 0, THREAD_CLASS, NULL, 0);
  const uint64_t frames[] = {
    [IN_LIBRARY] = hs_hprof_writer_frame (writer, STRING_CLASS, "copyOf", "", 1),
    [IN_OWNER] = hs_hprof_writer_frame (writer, list_class, "grow", "", 1),
    [IN_PROGRAM] = hs_hprof_writer_frame (writer, program_class, "main", "", 1),
  };

  hs_hprof_writer_trace (writer, 7, 2, frames, G_N_ELEMENTS (frames));
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_THREAD, thread, 2, 7);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, array, 2, IN_LIBRARY);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, array, 2, wanted->array_frame);
  if (wanted->owner_frame != NOWHERE)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_JAVA_FRAME, list, 2, wanted->owner_frame);
  else if (!wanted->is_owner_dead)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, list, 0, 0);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  g_assert_cmphex (owner_at (analysis, array), ==, wanted->is_borrowed ? list : thread);
  g_assert_cmpint (strength_at (analysis, array), ==, HS_STRENGTH_STRONG);

  g_autoptr (GArray) lists =
      hs_type_array_of (hs_test_type (hs_analysis_heap (analysis), "java.util.ArrayList"));
  HsTotals freed;
  g_assert_true (hs_freed_with_classes (analysis, lists, &freed, NULL, NULL));
  g_assert_cmpuint (freed.count, >=, wanted->is_borrowed ? 2 : 1);
}

typedef struct
{
  bool has_map;
  bool is_value_shared;
} Iteration;

/* An iterator is on the node of a map, which may be garbage. */
static void
test_iterator (const void *data)
{
  const Iteration *wanted = data;
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  const uint64_t map_class = add_class (writer, "java/util/HashMap", OBJECT_CLASS,
                                        HS_WRITER_FIELDS (REFERENCE ("table"), NUMBER ("size")));
  const uint64_t node_class =
      add_class (writer, "java/util/HashMap$Node", OBJECT_CLASS,
                 HS_WRITER_FIELDS (REFERENCE ("value"), REFERENCE ("key"), REFERENCE ("next")));
  const uint64_t iterator_class = add_class (writer, "java/util/HashMap$KeyIterator", OBJECT_CLASS,
                                             HS_WRITER_FIELDS (REFERENCE ("next")));
  const uint64_t value = add_node (writer);
  const uint64_t node = hs_hprof_writer_instance (writer, 0, node_class, HS_WRITER_VALUES (value));
  const uint64_t table = hs_hprof_writer_object_array (writer, 0, NODES_CLASS, &node, 1);
  const uint64_t map = hs_hprof_writer_instance (writer, 0, map_class, HS_WRITER_VALUES (table, 1));
  const uint64_t iterator =
      hs_hprof_writer_instance (writer, 0, iterator_class, HS_WRITER_VALUES (node));
  const uint64_t sharer = hs_hprof_writer_object_array (writer, 0, NODES_CLASS, &value, 1);

  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, iterator, 0, 0);
  if (wanted->has_map)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, map, 0, 0);
  if (wanted->is_value_shared)
    hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, sharer, 0, 0);

  g_autoptr (HsAnalysis) analysis = analyse (writer);
  g_assert_cmpint (strength_at (analysis, node), ==, HS_STRENGTH_STRONG);
  g_assert_cmphex (owner_at (analysis, node), ==, wanted->has_map ? table : iterator);
  g_assert_cmphex (owner_at (analysis, value), ==, wanted->is_value_shared ? 0 : node);
}

void
add_omission_tests (void)
{
  static const VirtualThread parked = { .stack_pointer = 10, .lacks_stack = true };
  static const VirtualThread written = { .stack_pointer = 10, .is_root = true };
  static const VirtualThread empty = { .stack_pointer = 100 };
  static const Borrowing by_callee = { IN_LIBRARY, IN_PROGRAM, .is_borrowed = true };
  static const Borrowing by_method = { IN_OWNER, IN_OWNER, .is_borrowed = true };
  static const Borrowing off_stack = { IN_LIBRARY, NOWHERE, .is_borrowed = true };
  static const Borrowing outlived = { IN_LIBRARY, NOWHERE, .is_owner_dead = true };
  static const Borrowing handed_in = { .array_frame = IN_PROGRAM, .owner_frame = IN_OWNER };
  static const Borrowing side_by_side = { .array_frame = IN_PROGRAM, .owner_frame = IN_PROGRAM };
  static const Iteration of_live_map = { .has_map = true };
  static const Iteration of_dead_map = { .has_map = false };
  static const Iteration sharing = { .is_value_shared = true };

  add_survival_tests ();
  g_test_add_func ("/hprof/omissions/class-values", test_class_values);
  g_test_add_func ("/hprof/omissions/serviceability-agent", test_serviceability_agent);
  g_test_add_data_func ("/hprof/omissions/virtual-thread/parked", &parked, test_virtual_thread);
  g_test_add_data_func ("/hprof/omissions/virtual-thread/written", &written, test_virtual_thread);
  g_test_add_data_func ("/hprof/omissions/virtual-thread/empty", &empty, test_virtual_thread);
  g_test_add_data_func ("/hprof/borrowed/by-callee", &by_callee, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/by-method", &by_method, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/owner-off-stack", &off_stack, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/owner-dead", &outlived, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/handed-in", &handed_in, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/side-by-side", &side_by_side, test_borrowing);
  g_test_add_data_func ("/hprof/borrowed/iterator/of-live-map", &of_live_map, test_iterator);
  g_test_add_data_func ("/hprof/borrowed/iterator/of-dead-map", &of_dead_map, test_iterator);
  g_test_add_data_func ("/hprof/borrowed/iterator/sharing", &sharing, test_iterator);
}
