/* Adds up the layouts of all objects without making one for each. A fixed-size class needs one
 * layout for all its instances, so only arrays and the like are looked at one by one. */

#include "analysis/classes/hs-breakdown.h"

#include "base/hs-parallel.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

/* A layout for each of millions of objects would take too long, so most classes need just one. */
typedef enum
{
  METHOD_NONE, /* All its bytes are counted. */

  /* Arrays whose elements start after a gap. In an empty one that gap is padding. */
  METHOD_COUNT_GAPS,

  METHOD_EACH_LAYOUT,
} Method;

typedef struct
{
  HsObject largest;
  uint64_t largest_size;
  Method method;
  uint64_t gap;
} Class;

typedef struct
{
  const HsHeap *heap;
  Class *classes;
  HsUseTotals *by_worker;
} Job;

static HsUseTotals
totals_of (const HsHeap *heap, HsObject object)
{
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);

  return hs_layout_totals (layout);
}

static void
add_totals (HsUseTotals *sum, HsUseTotals more, uint64_t times)
{
  for (HsUse use = 0; use < HS_N_USES; use++)
    sum->bytes[use] += more.bytes[use] * times;
}

static bool
find_largest_instances (Job *job, HsProgress *progress, GError **error)
{
  for (HsObject object = 0; object < job->heap->n_objects; object++)
    {
      Class *class = &job->classes[hs_heap_type_id (job->heap, object)];
      const uint64_t size = hs_heap_shallow (job->heap, object);

      if (size > class->largest_size)
        *class = (Class){ .largest = object, .largest_size = size };
      if (!hs_progress_step (progress, object, error))
        return false;
    }
  return true;
}

/* Arrays and strings of one class differ only in their elements and the padding after them. */
static Method
add_sequences (const HsHeap *heap, HsTypeId type, Class *class, HsUseTotals *totals)
{
  const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);
  const HsTypeFlags flags = hs_heap_type (heap, type)->flags;
  HsUseTotals each = totals_of (heap, class->largest);
  uint64_t others = tally.padding;

  if (each.bytes[HS_USE_ELEMENTS] == 0 || (each.bytes[HS_USE_GAPS] > 0 && !(flags & HS_TYPE_ARRAY)))
    return METHOD_EACH_LAYOUT;
  class->gap = each.bytes[HS_USE_GAPS];
  each.bytes[HS_USE_ELEMENTS] = each.bytes[HS_USE_GAPS] = each.bytes[HS_USE_PADDING] = 0;
  for (HsUse use = 0; use < HS_N_USES; use++)
    others += each.bytes[use] * tally.count;
  if (others > tally.shallow || class->gap * tally.count > tally.padding)
    return METHOD_EACH_LAYOUT;

  add_totals (totals, each, tally.count);
  totals->bytes[HS_USE_ELEMENTS] += tally.shallow - others;
  totals->bytes[HS_USE_PADDING] += tally.padding;
  return class->gap > 0 ? METHOD_COUNT_GAPS : METHOD_NONE;
}

static Method
add_class (const HsHeap *heap, HsTypeId type, Class *class, HsUseTotals *totals)
{
  const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);
  const HsTypeFlags flags = hs_heap_type (heap, type)->flags;

  if (class->largest_size == 0)
    return METHOD_NONE;
  if ((flags & HS_TYPE_VARIABLE_SIZE) && (flags & (HS_TYPE_ARRAY | HS_TYPE_STRING)))
    return add_sequences (heap, type, class, totals);
  if ((flags & HS_TYPE_VARIABLE_SIZE) || class->largest_size * tally.count != tally.shallow)
    return METHOD_EACH_LAYOUT;
  add_totals (totals, totals_of (heap, class->largest), tally.count);
  return METHOD_NONE;
}

static bool
add_objects (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;
  HsUseTotals sum = { 0 };

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    {
      const Class *class = &job->classes[hs_heap_type_id (job->heap, object)];

      if (class->method == METHOD_EACH_LAYOUT)
        add_totals (&sum, totals_of (job->heap, object), 1);
      else if (class->method == METHOD_COUNT_GAPS && hs_object_length (job->heap, object) > 0)
        {
          /* This one's sum wraps round, and comes right when the class's padding is added. */
          sum.bytes[HS_USE_PADDING] -= class->gap;
          sum.bytes[HS_USE_GAPS] += class->gap;
        }
    }
  add_totals (&job->by_worker[slice->worker], sum, 1);
  return true;
}

bool
hs_heap_breakdown (const HsHeap *heap, HsUseTotals *totals, HsProgress *progress, GError **error)
{
  hs_autobig Class *classes = hs_big_new (Class, hs_heap_n_types (heap), error);
  g_autofree HsUseTotals *by_worker = g_new0 (HsUseTotals, hs_parallel_get_threads ());
  Job job = { heap, classes, by_worker };

  *totals = (HsUseTotals){ 0 };
  hs_progress_begin (progress, _ ("Adding up layouts"), 2ULL * heap->n_objects);
  if (classes == NULL || !find_largest_instances (&job, progress, error))
    return false;
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      classes[type].method = add_class (heap, type, &classes[type], totals);
      if (!hs_progress_check (progress, error))
        return false;
    }
  if (!hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, add_objects, &job, progress, error))
    return false;
  for (uint32_t worker = 0; worker < hs_parallel_get_threads (); worker++)
    add_totals (totals, by_worker[worker], 1);
  return hs_heap_check_file (heap, error);
}
