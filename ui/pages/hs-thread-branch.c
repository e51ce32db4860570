#include "ui/pages/hs-thread-branch.h"

#include "analysis/classes/hs-name-filter.h"
#include "heap/hs-object.h"
#include "ui/tree/hs-object-branch.h"

#define THREADS_AT_FIRST 500
#define FRAMES_AT_FIRST 100

typedef struct
{
  HsBranch branch;
  char *filter;
} Source;

typedef struct
{
  HsBranch branch;
  GArray *threads; /* HsThread, in the dump's order, which gives their keys. */
  GArray *order;   /* uint32_t, largest retained first. */
} Threads;

typedef struct
{
  HsBranch branch;
  GArray *frames;  /* HsFrame */
  GArray *threads; /* Keeps them alive. */
} Frames;

static const HsFrame *
frame_at (const HsBranch *branch, uint32_t index)
{
  return &g_array_index (((const Frames *) branch)->frames, HsFrame, index);
}

static HsBranch *
open_frame (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  const GArray *locals = frame_at (branch, index)->locals;
  g_auto (HsVector) objects = { 0 };

  for (guint i = 0; i < locals->len; i++)
    if (!hs_vector_append_u32 (&objects, g_array_index (locals, HsObject, i), error))
      return NULL;

  g_autoptr (HsObjectList) list = hs_object_list_take (&objects);
  return hs_object_branch_new (branch, list, HS_OBJECTS_OF_ANY_CLASS);
}

static void
describe_frame (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsFrame *frame = frame_at (branch, index);

  row->title = g_strdup (frame->description);
  row->has_children = frame->locals->len > 0;
}

static void
clear_frames (HsBranch *branch)
{
  g_array_unref (((Frames *) branch)->threads);
}

static uint64_t
thread_key (const HsBranch *branch, uint32_t index)
{
  return g_array_index (((const Threads *) branch)->order, uint32_t, index);
}

static const HsThread *
thread_at (const HsBranch *branch, uint32_t index)
{
  return &g_array_index (((const Threads *) branch)->threads, HsThread, thread_key (branch, index));
}

static HsBranch *
open_thread (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Frames),
    .open = open_frame,
    .describe = describe_frame,
    .clear = clear_frames,
  };
  Frames *self = hs_branch_new (&funcs, branch->heap, branch->analysis);

  self->threads = g_array_ref (((const Threads *) branch)->threads);
  self->frames = thread_at (branch, index)->frames;
  self->branch.length = self->frames->len;
  self->branch.page_length = FRAMES_AT_FIRST;
  return &self->branch;
}

static void
describe_thread (const HsBranch *branch, uint32_t index, HsRow *row)
{
  const HsThread *thread = thread_at (branch, index);

  row->title = g_strdup (thread->name);
  row->has_children = thread->frames->len > 0;
  row->starts_open = branch->length == 1;
  if (thread->object != HS_NO_OBJECT)
    hs_row_measure_object (row, branch, thread->object);
}

static void
clear_threads (HsBranch *branch)
{
  g_array_unref (((Threads *) branch)->order);
  g_array_unref (((Threads *) branch)->threads);
}

static uint64_t
retained_by (const Threads *self, const uint32_t *number)
{
  const HsObject object = g_array_index (self->threads, HsThread, *number).object;

  return object != HS_NO_OBJECT ? hs_analysis_retained (self->branch.analysis, object) : 0;
}

static int
compare_threads (const void *left, const void *right, void *self)
{
  return HS_COMPARE (retained_by (self, right), retained_by (self, left));
}

static bool
matches (const HsThread *thread, const char *filter)
{
  for (guint i = 0; i < thread->frames->len; i++)
    if (hs_name_filter_matches (filter, g_array_index (thread->frames, HsFrame, i).description))
      return true;
  return hs_name_filter_matches (filter, thread->name);
}

static HsBranch *
open_source (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Threads),
    .open = open_thread,
    .describe = describe_thread,
    .key = thread_key,
    .clear = clear_threads,
  };
  GArray *threads = hs_heap_threads (branch->heap, progress, error);

  if (threads == NULL)
    return NULL;

  Threads *self = hs_branch_new (&funcs, branch->heap, branch->analysis);
  self->threads = threads;
  self->order = g_array_new (false, false, sizeof (uint32_t));
  for (uint32_t i = 0; i < self->threads->len; i++)
    if (matches (&g_array_index (self->threads, HsThread, i), ((const Source *) branch)->filter))
      g_array_append_val (self->order, i);
  self->branch.length = self->order->len;
  self->branch.page_length = THREADS_AT_FIRST;
  if (branch->analysis != NULL)
    g_array_sort_with_data (self->order, compare_threads, self);
  return &self->branch;
}

static void
clear_source (HsBranch *branch)
{
  g_free (((Source *) branch)->filter);
}

HsBranch *
hs_thread_source_new (HsHeap *heap, HsAnalysis *analysis, const char *filter)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Source),
    .open = open_source,
    .clear = clear_source,
  };
  Source *self = hs_branch_new (&funcs, heap, analysis);

  self->filter = hs_name_filter_new (filter);
  return &self->branch;
}
