/* Sizes the objects, in two parallel passes over the columns. The first finds the smallest distance
 * after each class's instances, from which the dialect makes its rules. The second applies the
 * rules and counts how often they agree with the addresses. */

#include "base/hs-parallel.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

#define BLOCK_OBJECTS 2048U

typedef struct Job Job;

typedef bool (*BlockFunc) (const Job *job, uint32_t worker, HsObject first, uint32_t count,
                           const uint64_t *distances, GError **error);

struct Job
{
  const HsHprof *dump;
  BlockFunc func;
  HsHprofFit *fits; /* By worker, then class. */
  HsTally *tallies; /* By worker, then as in the heap. */
};

static bool
visit_slice (const HsSlice *slice, void *data, GError **error)
{
  const Job *job = data;
  uint64_t distances[BLOCK_OBJECTS];

  for (uint64_t first = slice->first; first < slice->end; first += BLOCK_OBJECTS)
    {
      const uint32_t count = (uint32_t) MIN (BLOCK_OBJECTS, slice->end - first);

      hs_hprof_list_distances (job->dump, (HsObject) first, count, distances);
      if (!job->func (job, slice->worker, (HsObject) first, count, distances, error))
        return false;
    }
  return true;
}

static bool
visit_objects (Job *job, BlockFunc func, HsProgress *progress, GError **error)
{
  job->func = func;
  return hs_parallel_for (job->dump->heap->n_objects, HS_SLICE_OBJECTS, visit_slice, job, progress,
                          error);
}

static HsHprofFit *
fits_of (const Job *job, uint32_t worker)
{
  return job->fits + (uint64_t) worker * job->dump->n_classes;
}

static bool
survey_block (const Job *job, uint32_t worker, HsObject first, uint32_t count,
              const uint64_t *distances, GError **error)
{
  const HsHeap *heap = job->dump->heap;
  HsHprofFit *fits = fits_of (job, worker);

  for (uint32_t i = 0; i < count; i++)
    {
      HsHprofFit *fit = &fits[hs_heap_type_id (heap, first + i)];
      const uint64_t distance = distances[i];

      if (G_UNLIKELY (fit->n_objects++ == 0 || distance < fit->smallest_distance))
        fit->smallest_distance = distance;
    }
  return true;
}

static inline HsHprofSize
apply_rule (const HsHprof *dump, HsObject object, const HsHprofSizeRule *rule, uint32_t length)
{
  if (G_UNLIKELY (rule->kind == HS_HPROF_SIZE_ASK))
    return dump->dialect->size (dump, object);

  const uint64_t end = rule->base + (uint64_t) length * rule->element_size;
  const uint64_t size = hs_align (end, rule->alignment);
  const uint64_t uncut = G_UNLIKELY (length >= HS_HPROF_MIN_CUT_LENGTH)
                             ? hs_hprof_uncut_size (dump, object, size)
                             : size;
  return (HsHprofSize){ uncut, rule->unused + (uncut == size ? size - end : 0) };
}

static bool
size_block (const Job *job, uint32_t worker, HsObject first, uint32_t count,
            const uint64_t *distances, GError **error)
{
  const HsHprof *dump = job->dump;
  HsHeap *heap = dump->heap;
  HsHprofFit *fits = fits_of (job, worker);
  HsTally *tallies = hs_heap_tallies_of_worker (heap, job->tallies, worker);
  const uint64_t n_spaces = hs_heap_tally_index (heap, 1, 0);

  for (uint32_t i = 0; i < count; i++)
    {
      const HsObject object = first + i;
      const HsTypeId type = hs_heap_type_id (heap, object);
      const HsSpaceId space = hs_heap_space_id (heap, object);
      const uint64_t distance = distances[i];
      const HsHprofSize size = apply_rule (dump, object, &dump->classes[type].size_rule,
                                           heap->object_sizes.cells[object]);

      if (!hs_size_column_set (&heap->object_sizes, object, size.size, error))
        return false;
      hs_tally_add (&tallies[type * n_spaces + space], (HsTally){ 1, size.size, size.unused });
      if (G_UNLIKELY (size.size != distance))
        {
          fits[type].n_exact--;
          fits[type].n_overlaps += size.size > distance;
        }
    }
  return true;
}

/* Workers count down from 0 for each object that is no exact fit, as those are the few. */
static void
gather_fits (const Job *job)
{
  for (HsTypeId type = 0; type < job->dump->n_classes; type++)
    {
      HsHprofFit sum = { .smallest_distance = UINT64_MAX };

      for (uint32_t worker = 0; worker < hs_parallel_get_threads (); worker++)
        {
          const HsHprofFit *fit = &fits_of (job, worker)[type];

          sum.n_objects += fit->n_objects;
          sum.n_exact += fit->n_objects + fit->n_exact;
          sum.n_overlaps += fit->n_overlaps;
          if (fit->n_objects > 0)
            sum.smallest_distance = MIN (sum.smallest_distance, fit->smallest_distance);
        }
      job->dump->classes[type].fit = sum;
    }
}

/* A fixed size becomes an array rule without elements, which spares the inner loop a branch. */
static void
adopt_rules (HsHprof *dump)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      HsHprofSizeRule *rule = &dump->classes[type].size_rule;
      HsType *shown = hs_heap_edit_type (dump->heap, type);

      if (rule->kind == HS_HPROF_SIZE_FIXED)
        {
          rule->element_size = 0;
          rule->alignment = 1;
          shown->padding = rule->unused;
        }
      else
        shown->flags |= HS_TYPE_VARIABLE_SIZE;
    }
}

static bool
tally_objects (Job *job, HsProgress *progress, GError **error)
{
  HsHeap *heap = job->dump->heap;
  hs_autobig HsTally *tallies = hs_heap_new_worker_tallies (heap, error);

  job->tallies = tallies;
  hs_progress_begin (progress, _ ("Sizing objects"), heap->n_objects);
  if (tallies == NULL || !visit_objects (job, size_block, progress, error))
    return false;
  gather_fits (job);
  return hs_heap_sum_tallies (heap, tallies, error);
}

bool
hs_hprof_size_objects (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress,
                       GError **error)
{
  hs_autobig HsHprofFit *fits =
      hs_big_new (HsHprofFit, (uint64_t) dump->n_classes * hs_parallel_get_threads (), error);
  Job job = { .dump = dump, .fits = fits };

  hs_progress_begin (progress, _ ("Measuring the gaps between objects"), dump->heap->n_objects);
  if (fits == NULL || !visit_objects (&job, survey_block, progress, error))
    return false;
  gather_fits (&job);
  if (!dump->dialect->measure (dump, options, progress, error))
    return false;
  adopt_rules (dump);
  return tally_objects (&job, progress, error);
}

uint64_t
hs_hprof_padding (const HsHeap *heap, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsHprofSizeRule *rule = &hs_hprof_class_of (dump, object)->size_rule;

  return apply_rule (dump, object, rule, hs_hprof_record (dump, object).length).unused;
}
