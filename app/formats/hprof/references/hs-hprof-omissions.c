/* Restores roots and references that HotSpot has and does not write, so that live objects do not
 * pass for garbage. All that is restored is guessed, and so never competes with a holder in the
 * dump.
 *
 * A class record has no room for the instance fields of java.lang.Class. What hangs from them is
 * known by its type, and goes back to its class where it names that class, so that it dies with it.
 * The other omissions are the JVM's own threads and, before JDK 22, the stacks of
 * parked virtual threads.
 *
 * It takes one pass over the column of types, and reads only the records of the types above. */

#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

#define MAX_SEARCHED_OBJECTS 256U
#define MAX_LOADER_DEPTH 32U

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

typedef struct
{
  HsObject objects[MAX_SEARCHED_OBJECTS];
  uint32_t length;
} Queue;

static bool
enqueue (const HsReference *reference, void *data)
{
  Queue *queue = data;

  if (queue->length == MAX_SEARCHED_OBJECTS)
    return false;
  queue->objects[queue->length++] = reference->target;
  return true;
}

static uint32_t
loader_depth (const HsHprof *dump, HsObject loader)
{
  uint32_t depth = 0;

  for (; loader != HS_NO_OBJECT && depth < MAX_LOADER_DEPTH; depth++)
    loader = follow (dump, loader, "parent");
  return depth;
}

/* The loader furthest from the boot loader among the classes that @cache names, or HS_NO_OBJECT. */
static HsObject
find_youngest_loader (const HsHprof *dump, HsObject cache)
{
  Queue queue = { .objects = { cache }, .length = 1 };
  HsObject youngest = HS_NO_OBJECT;

  for (uint32_t i = 0; i < queue.length; i++)
    {
      const HsTypeId type = hs_hprof_represented_class (dump, queue.objects[i]);

      if (type == HS_NO_TYPE)
        {
          hs_hprof_references (dump->heap, queue.objects[i], false, enqueue, &queue);
          continue;
        }

      const HsObject loader = hs_hprof_find (dump, dump->classes[type].loader_id);
      if (loader != youngest && loader_depth (dump, loader) > loader_depth (dump, youngest))
        youngest = loader;
    }
  return youngest;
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

  const HsObject loader = find_youngest_loader (dump, cache);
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

/* Only JDK 8 and older note the class. Unlike a cache, a value can be of any loader, and is often
 * the very thing that keeps that loader alive. */
static bool
restore_class_values (Restorer *restorer, HsObject map, GError **error)
{
  HsHprof *dump = restorer->dump;
  const HsObject owner = follow (dump, map, "type");

  return is_class (dump, owner) ? add_reference (dump, owner, map, "<classValueMap>", error)
                                : add_root (dump, map, restorer->class_value_label, error);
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

  hs_id_map_clear (&restorer.rooted_threads);
  hs_vector_sort (&dump->tables->restored, sizeof (HsHprofRestored), compare_restored);
  if (restorer.n_unwritten_stacks > 0 && !dump->heap->roots_lost)
    report_unwritten_stacks (dump->heap, restorer.n_unwritten_stacks);
  return restored;
}
