/* Restores roots and references that HotSpot has and does not write, so that live objects do not
 * pass for garbage. All that is restored is guessed, and so never competes with a holder in the
 * dump.
 *
 * A class record has no room for the instance fields of java.lang.Class. What hangs from them is
 * known by its type, and goes back to its class where it names that class, so that it dies with it.
 * The other omissions are the JVM's own threads and, before JDK 22, the stacks of
 * parked virtual threads. What cannot be restored, such as a hidden class's data, is at least known
 * to be live if the dump follows a collection, and garbage_kind () gives the evidence for that.
 *
 * It takes one pass over the column of types, and reads only the records of the types above. */

#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

#define MAX_SEARCHED_OBJECTS 256U
#define MAX_SEARCHED_REFERENCES 24U /* Of one object, so that a long array hides nothing. */
#define MAX_LOADER_DEPTH 32U
#define PAGE_BYTES 4096U

typedef struct
{
  HsHprof *dump;
  HsIdMap rooted_threads;
  uint64_t n_unwritten_stacks;
  const char *class_value_label;
  const char *cache_label;
  const char *thread_label;
} Restorer;

static HsObject
follow (const HsHprof *dump, HsObject object, const char *field)
{
  const HsValue value = hs_value_field (dump->heap, hs_value_of_object (object), field);

  return value.kind == HS_VALUE_OBJECT ? value.object : HS_NO_OBJECT;
}

static bool
add_reference (HsHprof *dump, HsObject source, HsObject target, const char *name, GError **error)
{
  dump->tables->plans[hs_heap_type_id (dump->heap, source)].flags |= HS_HPROF_PLAN_RESTORED;
  return hs_vector_append (&dump->tables->restored, &(HsHprofRestored){ source, target, name }, 1,
                           sizeof (HsHprofRestored), error);
}

static bool
add_root (HsHprof *dump, HsObject object, const char *label, GError **error)
{
  return hs_heap_add_root (dump->heap, object, HS_STRENGTH_GUESSED, label, error);
}

static bool
is_class (const HsHprof *dump, HsObject object)
{
  return hs_hprof_represented_class (dump, object) != HS_NO_TYPE;
}

/* What a class caches. */

/* How well a loader fits as that of a cache's class, worst first. */
typedef enum
{
  CLUE_PERMANENT, /* One of the JDK's own, which fits any class and never dies. */
  CLUE_INSTANCE,  /* The cache holds an instance of one of its classes. */
  CLUE_CLASS,     /* The cache holds one of its classes. */
} Clue;

typedef struct
{
  const HsHprof *dump;
  HsObject queue[MAX_SEARCHED_OBJECTS];
  uint32_t length;
  uint32_t n_references; /* Of the object at hand. */
  uint64_t last_id;      /* Of the loader that was weighed last, and by what. */
  Clue last_clue;
  HsObject best;
  uint32_t best_score;
} LoaderSearch;

static uint32_t
loader_depth (const HsHprof *dump, HsObject loader)
{
  uint32_t depth = 0;

  for (; loader != HS_NO_OBJECT && depth < MAX_LOADER_DEPTH; depth++)
    loader = follow (dump, loader, "parent");
  return depth;
}

static bool
is_permanent (const HsHprof *dump, HsObject loader)
{
  const char *name = hs_hprof_class_of (dump, loader)->name;

  return g_str_has_prefix (name, "jdk.internal.loader.ClassLoaders$") ||
         g_str_has_prefix (name, "sun.misc.Launcher$");
}

/* Of two with equal clues, the loader further from the boot loader is the first to die. */
static void
weigh_loader (LoaderSearch *search, uint64_t id, Clue clue)
{
  if (id == 0 || (id == search->last_id && clue <= search->last_clue))
    return;
  search->last_id = id;
  search->last_clue = clue;

  const HsObject loader = hs_hprof_find (search->dump, id);
  if (loader == HS_NO_OBJECT)
    return;

  const uint32_t score =
      (is_permanent (search->dump, loader) ? CLUE_PERMANENT : clue) * MAX_LOADER_DEPTH +
      loader_depth (search->dump, loader);
  if (score > search->best_score)
    {
      search->best = loader;
      search->best_score = score;
    }
}

/* What a cache holds only weakly, it cannot bring back to life. */
static bool
search_reference (const HsReference *reference, void *data)
{
  LoaderSearch *search = data;
  const HsHprof *dump = search->dump;

  if (reference->strength <= HS_STRENGTH_SOFT)
    {
      const HsTypeId type = hs_hprof_represented_class (dump, reference->target);

      if (type != HS_NO_TYPE)
        weigh_loader (search, dump->classes[type].loader_id, CLUE_CLASS);
      else
        {
          weigh_loader (search, hs_hprof_class_of (dump, reference->target)->loader_id,
                        CLUE_INSTANCE);
          search->queue[search->length++] = reference->target;
        }
    }
  return search->length < MAX_SEARCHED_OBJECTS && ++search->n_references < MAX_SEARCHED_REFERENCES;
}

/* The likeliest loader of the class that has @cache, or HS_NO_OBJECT for the boot loader. */
static HsObject
guess_loader (const HsHprof *dump, HsObject cache)
{
  LoaderSearch search = { .dump = dump, .queue = { cache }, .length = 1, .best = HS_NO_OBJECT };

  for (uint32_t i = 0; i < search.length && search.length < MAX_SEARCHED_OBJECTS; i++)
    {
      search.n_references = 0;
      hs_hprof_references (dump->heap, search.queue[i], false, search_reference, &search);
    }
  return search.best;
}

/* A cache whose @owner is unknown names only classes that the owner can see, and so outlives none
 * of their loaders. As a root it would bring a dead loader back to life. */
static bool
restore_cache (Restorer *restorer, HsObject cache, HsObject owner, const char *field,
               GError **error)
{
  HsHprof *dump = restorer->dump;

  if (is_class (dump, owner))
    return add_reference (dump, owner, cache, field, error);

  const HsObject loader = guess_loader (dump, cache);
  return loader != HS_NO_OBJECT ? add_reference (dump, loader, cache, "<cache of a class>", error)
                                : add_root (dump, cache, restorer->cache_label, error);
}

static bool
restore_annotations (Restorer *restorer, HsObject object, GError **error)
{
  return restore_cache (restorer, object, HS_NO_OBJECT, NULL, error);
}

static bool
restore_generic_info (Restorer *restorer, HsObject object, GError **error)
{
  const HsHprof *dump = restorer->dump;

  return restore_cache (restorer, object, follow (dump, follow (dump, object, "factory"), "decl"),
                        "<genericInfo>", error);
}

static bool
restore_reflection_data (Restorer *restorer, HsObject soft_reference, GError **error)
{
  static const char *const own_members[] = {
    "declaredFields",       "declaredMethods",       "declaredConstructors",
    "declaredPublicFields", "declaredPublicMethods", "publicConstructors",
  };
  const HsHprof *dump = restorer->dump;
  const HsObject data = follow (dump, soft_reference, "referent");
  HsObject owner = HS_NO_OBJECT;

  if (data == HS_NO_OBJECT ||
      !g_str_equal (hs_hprof_class_of (dump, data)->name, "java.lang.Class$ReflectionData"))
    return true;
  for (size_t i = 0; i < G_N_ELEMENTS (own_members) && owner == HS_NO_OBJECT; i++)
    {
      const HsValue member = hs_hprof_read_element (dump, follow (dump, data, own_members[i]), 0);

      if (member.kind == HS_VALUE_OBJECT)
        owner = follow (dump, member.object, "clazz");
    }
  return restore_cache (restorer, soft_reference, owner, "<reflectionData>", error);
}

/* Only JDK 8 and older note the class. Values mostly describe their class, and so are as alive as
 * the loader that they lead to. But those of an older class may be the very thing that keeps that
 * loader alive, which shows when it has outlived a collection with no other holder. */
static bool
restore_class_values (Restorer *restorer, HsObject map, GError **error)
{
  HsHprof *dump = restorer->dump;
  const HsObject owner = follow (dump, map, "type");

  if (is_class (dump, owner))
    return add_reference (dump, owner, map, "<classValueMap>", error);

  const HsObject loader = guess_loader (dump, map);
  const HsRoot root = { .object = map,
                        .strength = HS_STRENGTH_GUESSED,
                        .is_last_resort = loader != HS_NO_OBJECT && !is_permanent (dump, loader),
                        .name = restorer->class_value_label };
  return hs_heap_add_ranked_root (dump->heap, root, error) &&
         (!root.is_last_resort ||
          add_reference (dump, loader, map, "<classValueMap of a class>", error));
}

/* Threads. */

/* The dumper hides threads such as the compiler's. "eetop" points to the JVM's side of a thread for
 * as long as it runs. */
static bool
restore_thread (Restorer *restorer, HsObject thread, GError **error)
{
  return hs_id_map_get (&restorer->rooted_threads, thread) != 0 ||
         hs_value_integer (
             hs_value_field (restorer->dump->heap, hs_value_of_object (thread), "eetop"), 0) == 0 ||
         add_root (restorer->dump, thread, restorer->thread_label, error);
}

/* An unmounted thread's frames lie in a stack chunk, of which the dump has only the fields. From
 * JDK 22 on, the dumper writes them as those of any other thread. */
static bool
count_unwritten_stack (Restorer *restorer, HsObject thread, GError **error)
{
  const HsHprof *dump = restorer->dump;
  const HsObject chunk = follow (dump, follow (dump, thread, "cont"), "tail");
  const bool has_frames =
      hs_value_integer (hs_value_field (dump->heap, hs_value_of_object (chunk), "sp"), 0) <
          hs_value_integer (hs_value_field (dump->heap, hs_value_of_object (chunk), "bottom"), 0) ||
      follow (dump, chunk, "parent") != HS_NO_OBJECT;

  restorer->n_unwritten_stacks +=
      has_frames && hs_id_map_get (&restorer->rooted_threads, thread) == 0;
  return true;
}

static void
report_unwritten_stacks (HsHeap *heap, uint64_t count)
{
  g_autofree char *number = hs_format_count (count);

  heap->roots_lost = true;
  heap->lost_root_label = _ ("local variable of a virtual thread (assumed)");
  hs_heap_report_damage (
      heap,
      ngettext (
          "The dump lacks the stack of %s virtual thread, as JDK 21 and older do not write it. "
          "Objects that nothing refers to stand in for its local variables, so garbage counts "
          "as live, and retained sizes and paths are estimates.",
          "The dump lacks the stacks of %s virtual threads, as JDK 21 and older do not write "
          "them. Objects that nothing refers to stand in for their local variables, so garbage "
          "counts as live, and retained sizes and paths are estimates.",
          hs_plural (count)),
      number);
}

static const struct
{
  const char *class_name;
  bool (*restore) (Restorer *restorer, HsObject object, GError **error);
} omissions[] = {
  { .class_name = "java.lang.ClassValue$ClassValueMap", .restore = restore_class_values },
  { .class_name = "java.lang.Class$AnnotationData", .restore = restore_annotations },
  { .class_name = "sun.reflect.annotation.AnnotationType", .restore = restore_annotations },
  { .class_name = "sun.reflect.generics.repository.ClassRepository",
    .restore = restore_generic_info },
  { .class_name = "java.lang.ref.SoftReference", .restore = restore_reflection_data },
  { .class_name = "java.lang.Thread", .restore = restore_thread },
  { .class_name = "java.lang.VirtualThread", .restore = count_unwritten_stack },
};

static bool
restore_objects (Restorer *restorer, HsProgress *progress, GError **error)
{
  const HsHprof *dump = restorer->dump;
  const HsHeap *heap = dump->heap;
  hs_autobig uint8_t *rows = hs_big_new (uint8_t, dump->n_classes, error); /* In omissions, + 1. */

  if (rows == NULL)
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS (omissions); i++)
    {
      const HsTypeId type = hs_hprof_find_class (dump, omissions[i].class_name);

      if (type != HS_NO_TYPE)
        rows[type] = (uint8_t) (i + 1);
    }
  for (HsObject object = 0, end = dump->heap->n_objects; object < end; object++)
    {
      const uint8_t row = rows[hs_heap_type_id (heap, object)];

      if ((G_UNLIKELY (row != 0) && !omissions[row - 1].restore (restorer, object, error)) ||
          !hs_progress_check_at (progress, object, error))
        return false;
    }
  return true;
}

static bool
list_rooted_threads (Restorer *restorer, GError **error)
{
  for (HsHprofStack stack = { 0 }; hs_hprof_next_stack (restorer->dump, &stack);)
    if (!hs_id_map_set (&restorer->rooted_threads, stack.thread->object, true, error))
      return false;
  return true;
}

static int
compare_restored (const void *left, const void *right)
{
  const HsHprofRestored *a = left;
  const HsHprofRestored *b = right;

  return a->source != b->source ? HS_COMPARE (a->source, b->source)
                                : HS_COMPARE (a->target, b->target);
}

/* Signs that no collection came before the dump. */

/* The dumper fills the rest of each thread's allocation buffer with an int[], and free space
 * follows the last buffer. A collection ends all buffers, but fillers of its own remain: between
 * objects, and up to the end of a page. An empty int[] is a class's lock. */
static bool
ends_allocation_buffer (const HsHprof *dump, HsObject array)
{
  const uint64_t size = hs_heap_shallow (dump->heap, array);

  return hs_hprof_distance (dump, array) > size && hs_hprof_record (dump, array).length > 0 &&
         (size > PAGE_BYTES || (hs_hprof_address (dump, array) + size) % PAGE_BYTES != 0);
}

/* Where the buffers do not tell, the commonest of temporary objects does. */
static HsGarbageKind
garbage_kind (const HsHeap *heap, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsHprofClass *klass = hs_hprof_class_of (dump, object);

  if (klass->element == HS_HPROF_INT)
    return ends_allocation_buffer (dump, object) ? HS_GARBAGE_FRESH : HS_GARBAGE_FILLER;
  return g_str_equal (klass->name, "java.lang.StringBuilder") ? HS_GARBAGE_FRESH : HS_GARBAGE_PLAIN;
}

bool
hs_hprof_restore_omissions (HsHprof *dump, HsProgress *progress, GError **error)
{
  if (dump->heap->runtime != &hs_hotspot_runtime)
    return true;

  Restorer restorer = {
    .dump = dump,
    .class_value_label = _ ("ClassValue values of a class (assumed)"),
    .cache_label = _ ("cache of a class (assumed)"),
    .thread_label = _ ("thread of the JVM itself (assumed)"),
  };
  const bool restored =
      list_rooted_threads (&restorer, error) && restore_objects (&restorer, progress, error);

  dump->ops.garbage_kind = garbage_kind;
  hs_id_map_clear (&restorer.rooted_threads);
  hs_vector_sort (&dump->tables->restored, sizeof (HsHprofRestored), compare_restored);
  if (restorer.n_unwritten_stacks > 0 && !dump->heap->roots_lost)
    report_unwritten_stacks (dump->heap, restorer.n_unwritten_stacks);
  return restored;
}
