/* The collection classes come from the reader's own tables, so that a new one is fuzzed too. */

#include "formats/hprof/android/hs-android-dump.h"
#include "library/java/hs-java.h"
#include "seeds.h"

#define N_COLLECTION_CLASSES 4U
#define N_NODE_CLASSES 3U
#define N_OTHER_CLASSES 4U
#define N_CLASSES (N_COLLECTION_CLASSES + N_NODE_CLASSES + N_OTHER_CLASSES)
#define MAX_FIELDS 8U

/* Objects lie in this order, so close that a changed byte often leads to another. */
#define FIRST_ID 0x70000000U
#define ID_STEP 32U
#define N_INSTANCES (2 * N_CLASSES)
#define N_ARRAYS 3U
#define N_STRINGS 3U
#define N_OBJECTS (N_INSTANCES + N_ARRAYS + N_STRINGS + 1)

/* A field is a reference unless its name has a letter for its type, as in a JVM's descriptors. */
static const char *const other_classes[][2] = {
  { "java.lang.Integer", "value:I" },
  { "java.lang.Double", "value:D" },
  { "java.lang.Thread", "name daemon:Z" },
  { "java.lang.ref.Reference", "referent next" },
  { "java.lang.ref.WeakReference", "" },
  { "java.lang.ref.SoftReference", "timestamp:J" },
  { "java.lang.ref.PhantomReference", "" },
  { "java.lang.ClassLoader", "name parent" },
  { "java.lang.Enum", "name ordinal:I" },
  { "java.lang.AbstractStringBuilder", "value count:I coder:B" },
  { "java.math.BigInteger", "mag signum:I" },
  { "java.math.BigDecimal", "intVal intCompact:J scale:I" },
  { "java.util.UUID", "mostSigBits:J leastSigBits:J" },
  { "java.util.Date", "fastTime:J" },
  { "java.time.Instant", "seconds:J nanos:I" },
  { "java.time.LocalDate", "year:I month:S day:S" },
  { "java.util.Optional", "value" },
  { "jdk.internal.vm.StackChunk", "parent size:I" },
  { "android.app.Activity", "mDestroyed:Z" },
  { "android.graphics.Bitmap", "mWidth:I mHeight:I" },
  { "sun.misc.Cleaner", "referent next thunk" },
  { "libcore.util.NativeAllocationRegistry$CleanerThunk", "this$0" },
  { "libcore.util.NativeAllocationRegistry", "size:J" },
};

typedef struct
{
  uint64_t id;
  HsWriterField fields[MAX_FIELDS + 1];
  uint32_t n_fields;
} Class;

typedef struct
{
  HsAndroidDump dump; /* For HotSpot its API level is 0. */
  GRand *random;
  GStringChunk *names;
  Class classes[N_CLASSES];
  uint64_t last_reference_class;
} Seed;

static uint32_t
pick (Seed *seed, uint32_t count)
{
  return (uint32_t) g_rand_int_range (seed->random, 0, (gint32) count);
}

static uint64_t
id_of (uint32_t index)
{
  return FIRST_ID + (uint64_t) index * ID_STEP;
}

static bool
is_among (const char *name, const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  return g_strv_contains ((const char *const *) list, name);
}

static HsHprofBasic
guess_basic (const char *class_name, const char *name)
{
  const bool is_index = g_str_has_suffix (class_name, "ArrayDeque") && is_among (name, "head tail");
  const bool is_bits =
      (g_str_has_suffix (class_name, "EnumSet") && is_among (name, "elements bits")) ||
      g_str_has_suffix (class_name, "CounterCell");

  if (is_index || is_among (name, "size mSize count elementCount takeIndex"))
    return HS_HPROF_INT;
  if (is_bits || g_str_equal (name, "baseCount"))
    return HS_HPROF_LONG;
  if (g_str_equal (name, "loadFactor"))
    return HS_HPROF_FLOAT;
  return g_str_equal (name, "mGarbage") ? HS_HPROF_BOOLEAN : HS_HPROF_OBJECT;
}

static uint64_t
write_class (Seed *seed, HsWriterClass klass)
{
  if (seed->dump.api_level != 0)
    return hs_android_dump_class_with (&seed->dump, klass, 8 * pick (seed, 3));

  g_autofree char *internal_name = g_strdelimit (g_strdup (klass.name), ".", '/');
  klass.name = internal_name;
  if (klass.super == 0)
    klass.super = seed->dump.object_class;
  return hs_hprof_writer_class (seed->dump.writer, &klass);
}

static void
add_class (Seed *seed, Class *klass, const char *name, const char *fields)
{
  static const char letters[] = "ZCFDBSIJ";
  g_auto (GStrv) words = g_strsplit (fields, " ", MAX_FIELDS);
  const bool is_reference = g_str_has_prefix (name, "java.lang.ref.");
  uint32_t size = 8;

  for (char **word = words; *word != NULL; word++)
    {
      const char *start = *word + (**word == '?');
      const char *field =
          g_string_chunk_insert_len (seed->names, start, (gssize) strcspn (start, "|:"));
      const char *colon = strchr (start, ':');
      const HsHprofBasic basic =
          colon != NULL ? (HsHprofBasic) (HS_HPROF_BOOLEAN + (strchr (letters, colon[1]) - letters))
                        : guess_basic (name, field);

      if (*field == '\0')
        continue;
      klass->fields[klass->n_fields++] = (HsWriterField){ field, basic, 0 };
      size += hs_hprof_basic_size (basic, 4);
    }
  klass->id =
      write_class (seed, (HsWriterClass){
                             .name = name,
                             .super = is_reference ? seed->last_reference_class : 0,
                             .loader = pick (seed, 4) == 0 ? id_of (pick (seed, N_INSTANCES)) : 0,
                             .instance_size = size,
                             .fields = klass->fields,
                             .statics = HS_WRITER_FIELDS (
                                 { "NULL_KEY", HS_HPROF_OBJECT, id_of (pick (seed, N_OBJECTS)) }),
                         });
  if (is_reference && seed->last_reference_class == 0)
    seed->last_reference_class = klass->id;
}

static const HsPattern *
nth_pattern (const HsPattern *patterns, uint32_t number)
{
  const HsPattern *pattern = patterns;

  for (; number > 0; number--)
    pattern = pattern[1].definition != NULL ? pattern + 1 : patterns;
  return pattern;
}

static void
add_classes (Seed *seed, uint32_t number)
{
  Class *klass = seed->classes;

  for (uint32_t i = 0; i < N_COLLECTION_CLASSES + N_NODE_CLASSES; i++)
    {
      const HsPattern *pattern =
          i < N_COLLECTION_CLASSES
              ? nth_pattern (hs_java_collection_patterns, number * N_COLLECTION_CLASSES + i)
              : nth_pattern (hs_java_node_patterns, pick (seed, 100));

      add_class (seed, klass++, pattern->definition,
                 pattern->fields != NULL ? pattern->fields : "");
    }
  for (uint32_t i = 0; i < N_OTHER_CLASSES; i++)
    {
      const char *const *other = other_classes[(number + i) % G_N_ELEMENTS (other_classes)];

      add_class (seed, klass++, other[0], other[1]);
    }
}

/* Mostly the kind of object that a field of that name would hold. */
static uint64_t
pick_value (Seed *seed, const HsWriterField *field)
{
  if (field->basic != HS_HPROF_OBJECT)
    return field->basic == HS_HPROF_FLOAT ? 0x3f400000 : pick (seed, 3);
  if (is_among (field->name, "next first head header root left right after parent"))
    return pick (seed, 3) == 0 ? 0
                               : id_of (2 * N_COLLECTION_CLASSES + pick (seed, 2 * N_NODE_CLASSES));
  if (is_among (field->name, "table elementData elements array a queue items vals keyUniverse "
                             "universe segments counterCells nextTable mArray mValues mKeys"))
    return id_of (N_INSTANCES + pick (seed, N_ARRAYS));
  if (is_among (field->name, "c m map al q"))
    return id_of (pick (seed, 2 * N_COLLECTION_CLASSES));
  if (g_str_equal (field->name, "mag"))
    return id_of (N_OBJECTS - 1);
  return id_of (pick (seed, 2) ? pick (seed, N_OBJECTS)
                               : N_INSTANCES + N_ARRAYS + pick (seed, N_STRINGS));
}

static void
write_string (Seed *seed, uint64_t id, const char *text)
{
  if (seed->dump.api_level != 0)
    {
      hs_android_dump_string (&seed->dump, id, text);
      return;
    }

  const uint64_t bytes =
      hs_hprof_writer_primitive_array (seed->dump.writer, 0, HS_HPROF_BYTE, text, strlen (text));
  hs_hprof_writer_instance (seed->dump.writer, id, seed->dump.string_class,
                            HS_WRITER_VALUES (bytes));
}

static void
write_objects (Seed *seed)
{
  HsHprofWriter *writer = seed->dump.writer;
  uint64_t values[MAX_FIELDS];
  uint32_t index = 0;

  for (; index < N_INSTANCES; index++)
    {
      const Class *klass = &seed->classes[index / 2];

      for (uint32_t i = 0; i < klass->n_fields; i++)
        values[i] = pick_value (seed, &klass->fields[i]);
      hs_hprof_writer_instance (writer, id_of (index), klass->id, values, klass->n_fields);
    }
  hs_hprof_writer_segment (writer);
  for (; index < N_INSTANCES + N_ARRAYS; index++)
    {
      for (uint32_t i = 0; i < 4; i++)
        values[i] = pick_value (seed, &(HsWriterField){ "next", HS_HPROF_OBJECT, 0 });
      hs_hprof_writer_object_array (writer, id_of (index), seed->dump.array_class, values, 4);
    }
  for (; index < N_OBJECTS - 1; index++)
    write_string (seed, id_of (index), index % 2 ? "17.0.2" : "é\033<");
  hs_hprof_writer_primitive_array (writer, id_of (index), HS_HPROF_INT, "\0\0\0\1\0\0\0\2", 2);
}

static void
write_roots (Seed *seed)
{
  static const HsHprofTag tags[] = { HS_HPROF_ROOT_THREAD, HS_HPROF_ROOT_JAVA_FRAME,
                                     HS_HPROF_ROOT_JNI_LOCAL, HS_HPROF_ROOT_JNI_GLOBAL,
                                     HS_HPROF_ROOT_MONITOR };
  HsHprofWriter *writer = seed->dump.writer;
  const uint64_t frame = hs_hprof_writer_frame (writer, seed->classes[0].id, "run", "A.java", 7);

  hs_hprof_writer_trace (writer, 1, 1, HS_WRITER_VALUES (frame, frame));
  for (size_t i = 0; i < G_N_ELEMENTS (tags); i++)
    hs_hprof_writer_root (writer, tags[i], id_of (pick (seed, N_INSTANCES)), 1, 1);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, seed->classes[0].id, 0, 0);
}

static GBytes *
finish_seed (Seed *seed, uint32_t number)
{
  g_autoptr (HsHprofWriter) writer = seed->dump.writer;

  add_classes (seed, number);
  write_objects (seed);
  write_roots (seed);
  g_rand_free (seed->random);
  g_string_chunk_free (seed->names);
  return hs_hprof_writer_finish (writer);
}

GBytes *
make_hotspot_seed (uint32_t number)
{
  Seed seed = { .dump.writer = hs_hprof_writer_new (number % 4 == 0 ? 4 : 8, 2),
                .random = g_rand_new_with_seed (number),
                .names = g_string_chunk_new (256) };
  const HsWriterField *string_fields =
      HS_WRITER_FIELDS (REF ("value"), OF (BYTE, "coder"), OF (INT, "hash"));
  const HsWriterField *version =
      HS_WRITER_FIELDS ({ "VERSION_NUMBER", HS_HPROF_OBJECT, id_of (N_OBJECTS - 2 - number % 2) });

  seed.dump.object_class = write_class (&seed, (HsWriterClass){ .name = "java.lang.Object" });
  seed.dump.string_class =
      write_class (&seed, (HsWriterClass){ .name = "java.lang.String", .fields = string_fields });
  seed.dump.array_class = write_class (&seed, (HsWriterClass){ .name = "[Ljava.lang.Object;" });
  write_class (&seed, (HsWriterClass){ .name = "java.lang.Class",
                                       .fields = HS_WRITER_FIELDS (REF ("name")) });
  write_class (&seed, (HsWriterClass){ .name = "java.lang.VersionProps", .statics = version });
  return finish_seed (&seed, number);
}

GBytes *
make_android_seed (uint32_t number)
{
  static const uint32_t api_levels[] = { 19, 21, 23, 25, 26, 34 };
  Seed seed = { .dump =
                    hs_android_dump_new (api_levels[number % G_N_ELEMENTS (api_levels)],
                                         number % 5 == 0 ? HS_DUMP_WITHOUT_VERSION : HS_DUMP_PLAIN),
                .random = g_rand_new_with_seed (number),
                .names = g_string_chunk_new (256) };

  hs_hprof_writer_heap (seed.dump.writer, 'Z', "zygote");
  hs_android_dump_string (&seed.dump, 0, "");
  hs_hprof_writer_heap (seed.dump.writer, 'A', "app");
  return finish_seed (&seed, number);
}

GBytes *
make_obfuscated_seed (void)
{
  HsAndroidDump dump = hs_android_dump_new (34, HS_DUMP_PLAIN);
  g_autoptr (HsHprofWriter) writer = dump.writer;
  const uint64_t cafe =
      hs_android_dump_class (&dump, "a.a", 0, 16, HS_WRITER_FIELDS (REF ("a"), OF (INT, "a")));
  const uint64_t list =
      hs_android_dump_class (&dump, "a.b", 0, 16, HS_WRITER_FIELDS (REF ("a"), OF (INT, "b")));
  const uint64_t element =
      HS_DUMP_INSTANCE (&dump, cafe, hs_android_dump_string (&dump, 0, "a"), 3);

  hs_android_dump_class (&dump, "a.a[]", 0, 0, NULL);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL,
                        HS_DUMP_INSTANCE (&dump, list, HS_DUMP_ARRAY (&dump, element, 0), 1), 0, 0);
  return hs_hprof_writer_finish (writer);
}
