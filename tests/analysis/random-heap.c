#include "random-heap.h"

#include "heap/hs-object.h"
#include "support/hs-test-heap.h"

#define N_TYPES 8

static uint32_t
below (GRand *random, uint32_t end)
{
  return (uint32_t) g_rand_int_range (random, 0, (gint32) end);
}

static HsStrength
random_strength (GRand *random)
{
  return below (random, 5) > 0 ? HS_STRENGTH_STRONG : below (random, HS_STRENGTH_UNREACHABLE);
}

static void
add_types (HsHeap *heap, GRand *random, uint32_t n_objects)
{
  hs_heap_add_loader (heap, "application", HS_NO_OBJECT);
  for (uint32_t i = 0; i < N_TYPES; i++)
    {
      g_autofree char *name =
          g_strdup_printf ("%sType%u", (const char *[]){ "", "a.", "b.c." }[i % 3], i);
      HsType *type = hs_heap_edit_type (heap, hs_heap_add_type (heap, name, NULL));

      type->super = i > 0 && below (random, 4) > 0 ? below (random, i) : HS_NO_TYPE;
      type->loader = below (random, 2);
      type->padding = below (random, 8);
      type->class_object = below (random, 3) == 0 ? below (random, n_objects) : HS_NO_OBJECT;
    }
}

HsHeap *
random_heap_new (uint32_t seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  const uint32_t n_objects = 1 + seed / 2 % RANDOM_HEAP_MAX_OBJECTS;
  HsHeap *heap = hs_test_heap_new ();

  add_types (heap, random, n_objects);
  hs_heap_add_space (heap, "young", "Young");
  hs_heap_add_space (heap, "old", "Old");
  for (HsObject object = 0; object < n_objects; object++)
    {
      const uint64_t huge = below (random, 20) == 0 ? (uint64_t) 5 << 30 : 0;

      hs_test_heap_add_object (heap, below (random, N_TYPES),
                               huge + 8ULL * (1 + below (random, 99)));
      hs_test_heap_set_space (heap, object, (HsSpaceId) below (random, 2));
      if (seed % 2 == 0 && below (random, 4) == 0)
        hs_heap_add_native (heap, below (random, n_objects), 1 + below (random, 1000), NULL);
    }

  /* References to near neighbours make deep trees; the others cut across them. */
  for (uint32_t i = below (random, 3 * n_objects); i > 0; i--)
    {
      const HsObject source = below (random, n_objects);
      const HsObject next = source + 1 + below (random, 2);
      const HsObject target =
          next < n_objects && below (random, 4) > 0 ? next : below (random, n_objects);

      hs_test_heap_add_reference (heap, source, target, random_strength (random), "field");
    }
  for (uint32_t i = below (random, 6); i > 0; i--)
    hs_heap_add_root (heap, below (random, n_objects), random_strength (random), "root", NULL);
  hs_test_heap_finish (heap);
  return heap;
}

typedef struct
{
  Reference *reference;
  HsObject source;
  bool changed;
} Visit;

static bool
offer_strength (const HsReference *edge, void *data)
{
  Visit *visit = data;
  HsStrength *strengths = visit->reference->strengths;
  const HsStrength offered = MAX (strengths[visit->source], edge->strength);

  visit->changed |= offered < strengths[edge->target];
  strengths[edge->target] = MIN (strengths[edge->target], offered);
  return true;
}

static bool
keep_edge (const HsReference *edge, void *data)
{
  const Visit *visit = data;
  Reference *reference = visit->reference;

  reference->refers_to[visit->source] |= set_of (edge->target);
  if (MAX (reference->strengths[visit->source], edge->strength) ==
      reference->strengths[edge->target])
    reference->kept[visit->source] |= set_of (edge->target);
  return true;
}

void
reference_init (Reference *reference, const HsHeap *heap)
{
  const HsRoot *roots = heap->roots.items;
  Visit visit = { reference, 0, true };

  *reference = (Reference){ 0 };
  for (HsObject object = 0; object < heap->n_objects; object++)
    reference->strengths[object] = HS_STRENGTH_UNREACHABLE;
  for (uint64_t i = 0; i < heap->roots.length; i++)
    reference->strengths[roots[i].object] =
        MIN (reference->strengths[roots[i].object], roots[i].strength);
  while (visit.changed)
    for (visit.changed = false, visit.source = 0; visit.source < heap->n_objects; visit.source++)
      hs_object_each_reference (heap, visit.source, offer_strength, &visit);

  for (visit.source = 0; visit.source < heap->n_objects; visit.source++)
    {
      hs_object_each_reference (heap, visit.source, keep_edge, &visit);
      if (reference->strengths[visit.source] == HS_STRENGTH_UNREACHABLE)
        reference->garbage |= set_of (visit.source);
    }
  for (uint64_t i = 0; i < heap->roots.length; i++)
    if (roots[i].strength == reference->strengths[roots[i].object])
      reference->roots |= set_of (roots[i].object);
}

ObjectSet
reference_reach (const Reference *reference, ObjectSet starts, ObjectSet removed)
{
  ObjectSet reached = starts & ~removed;

  for (ObjectSet before = 0; before != reached;)
    {
      before = reached;
      for (HsObject object = 0; object < RANDOM_HEAP_MAX_OBJECTS; object++)
        if (reached & set_of (object))
          reached |= reference->kept[object] & ~removed;
    }
  return reached;
}

static uint64_t
sum_over (const HsHeap *heap, ObjectSet set, uint64_t (*size_of) (const HsHeap *, HsObject))
{
  uint64_t sum = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    if (set & set_of (object))
      sum += size_of (heap, object);
  return sum;
}

uint64_t
set_shallow (const HsHeap *heap, ObjectSet set)
{
  return sum_over (heap, set, hs_heap_shallow);
}

uint64_t
set_native (const HsHeap *heap, ObjectSet set)
{
  return sum_over (heap, set, hs_heap_native);
}
