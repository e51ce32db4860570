#include "random-java.h"

#include "support/hs-test-java.h"

#define MAX_ITEMS 4U
#define N_NAMESAKES 3U

typedef struct
{
  HsTestJava java;
  GRand *random;
  GArray *ids; /* Of the objects that others may refer to, the oldest first. */
  uint64_t head;
  uint64_t weak_class, map_class, node_class, table_class, set_class, basket_class;
  uint64_t link_classes[N_NAMESAKES];
} Maker;

static uint32_t
below (const Maker *maker, uint32_t end)
{
  return (uint32_t) g_rand_int_range (maker->random, 0, (gint32) end);
}

static uint64_t
add_class (const Maker *maker, const char *name, uint64_t super, const HsWriterField *fields)
{
  return hs_hprof_writer_class (
      maker->java.writer, &(HsWriterClass){ .name = name,
                                            .super = super != 0 ? super : maker->java.object_class,
                                            .fields = fields });
}

#define REFERENCE(name)      \
  {                          \
    name, HS_HPROF_OBJECT, 0 \
  }

static void
add_classes (Maker *maker)
{
  const uint64_t reference =
      add_class (maker, "java/lang/ref/Reference", 0, HS_WRITER_FIELDS (REFERENCE ("referent")));

  maker->weak_class = add_class (maker, "java/lang/ref/WeakReference", reference,
                                 HS_WRITER_FIELDS (REFERENCE ("spare")));
  maker->map_class = add_class (
      maker, "java/util/HashMap", 0,
      HS_WRITER_FIELDS (REFERENCE ("table"), { "size", HS_HPROF_INT, 0 }, REFERENCE ("values")));
  maker->node_class =
      add_class (maker, "java/util/HashMap$Node", 0,
                 HS_WRITER_FIELDS (REFERENCE ("key"), REFERENCE ("value"), REFERENCE ("next")));
  maker->table_class = add_class (maker, "[Ljava/util/HashMap$Node;", 0, NULL);
  maker->set_class =
      add_class (maker, "java/util/HashSet", 0, HS_WRITER_FIELDS (REFERENCE ("map")));
  maker->basket_class = add_class (maker, "app/Basket", maker->java.list_class,
                                   HS_WRITER_FIELDS (REFERENCE ("listeners")));
  for (uint32_t i = 0; i < N_NAMESAKES; i++)
    maker->link_classes[i] = add_class (maker, i == 0 ? "lib/Link" : "app/Link", 0,
                                        HS_WRITER_FIELDS (REFERENCE ("next"), REFERENCE ("load")));
}

/* Mostly a recent object, which makes paths long. */
static uint64_t
pick (const Maker *maker)
{
  const uint32_t length = maker->ids->len;
  const uint32_t back = below (maker, below (maker, 8) > 0 ? MIN (length, 3) : length);

  return g_array_index (maker->ids, uint64_t, length - 1 - back);
}

static uint64_t
pick_or_make_leaf (Maker *maker)
{
  return below (maker, 3) > 0 ? hs_test_java_string (&maker->java, "leaf") : pick (maker);
}

#define add_instance(maker, class, ...) \
  hs_hprof_writer_instance ((maker)->java.writer, 0, class, HS_WRITER_VALUES (__VA_ARGS__))

static uint64_t
add_array (Maker *maker, uint64_t item, uint32_t size)
{
  uint64_t items[MAX_ITEMS];
  const uint32_t place = below (maker, size);

  for (uint32_t i = 0; i < size; i++)
    items[i] = i == place ? item : pick_or_make_leaf (maker);
  return hs_hprof_writer_object_array (maker->java.writer, 0, maker->java.array_class, items, size);
}

static uint64_t
add_map (Maker *maker, uint64_t key, uint64_t value, uint32_t size)
{
  uint64_t buckets[2] = { add_instance (maker, maker->node_class, key, value, 0) };

  for (uint32_t i = 1; i < size; i++)
    {
      uint64_t *bucket = &buckets[below (maker, 2)];

      *bucket = add_instance (maker, maker->node_class, hs_test_java_integer (&maker->java, i),
                              pick_or_make_leaf (maker), *bucket);
    }

  const uint64_t table =
      hs_hprof_writer_object_array (maker->java.writer, 0, maker->table_class, buckets, 2);
  return add_instance (maker, maker->map_class, table, size, pick_or_make_leaf (maker));
}

typedef enum
{
  AS_NEXT,
  AS_LOAD,
  AS_FIRST,
  AS_ELEMENT,
  AS_ITEM,
  AS_LISTENER,
  AS_VALUE,
  AS_KEY,
  AS_MEMBER,
  AS_REFERENT,
  N_WAYS,
} Way;

/* Returns a new object that holds @held. */
static uint64_t
add_holder (Maker *maker, Way way, uint64_t held)
{
  const uint64_t link = maker->link_classes[below (maker, 8) > 0 ? 1 + below (maker, 2) : 0];
  const uint64_t other = pick_or_make_leaf (maker);
  const uint32_t size = 1 + below (maker, MAX_ITEMS);

  switch (way)
    {
    case AS_NEXT:
      return add_instance (maker, link, held, other);
    case AS_LOAD:
      return add_instance (maker, link, other, held);
    case AS_FIRST:
      return hs_test_java_pair (&maker->java, held, below (maker, 8) > 0 ? other : maker->head);
    case AS_ELEMENT:
      return add_array (maker, held, size);
    case AS_ITEM:
      return add_instance (maker, maker->java.list_class, add_array (maker, held, size), size);
    case AS_LISTENER:
      {
        const uint64_t listeners = add_array (maker, held, size);

        return add_instance (maker, maker->basket_class, listeners, add_array (maker, other, 1), 1);
      }
    case AS_VALUE:
      return add_map (maker, other, held, size);
    case AS_KEY:
      return add_map (maker, held, other, size);
    case AS_MEMBER:
      return add_instance (maker, maker->set_class, add_map (maker, held, other, size));
    default:
      return add_instance (maker, maker->weak_class, other, held);
    }
}

/* One to three ways of holding, taken in turn from once to a dozen times. */
static void
add_run (Maker *maker)
{
  const uint32_t period = 1 + below (maker, 3);
  const uint32_t length = period * (below (maker, 3) > 0 ? 1 : 2 + below (maker, 11));
  uint64_t held = pick (maker);
  Way pattern[3];

  for (uint32_t i = 0; i < period; i++)
    pattern[i] = below (maker, N_WAYS);
  for (uint32_t i = 0; i < length; i++)
    held = add_holder (maker, pattern[i % period], held);
  g_array_append_val (maker->ids, held);
}

HsHeap *
random_java_open (uint32_t seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  Maker maker = { .java = hs_test_java_new (), .random = random, .ids = ids };
  const uint64_t leaf = hs_test_java_string (&maker.java, "leaf");

  add_classes (&maker);
  maker.head = hs_hprof_writer_new_id (maker.java.writer);
  g_array_append_val (ids, leaf);
  for (uint32_t i = 0; i <= seed % 12; i++)
    add_run (&maker);
  if (seed % 3 == 0)
    hs_hprof_writer_root (maker.java.writer, HS_HPROF_ROOT_JNI_GLOBAL, pick (&maker), 0, 0);
  hs_hprof_writer_instance (maker.java.writer, maker.head, maker.java.pair_class,
                            HS_WRITER_VALUES (g_array_index (ids, uint64_t, ids->len - 1)));
  return hs_test_java_open (&maker.java, maker.head);
}
