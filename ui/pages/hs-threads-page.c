#include "ui/pages/hs-threads-page.h"

#include "heap/hs-object.h"
#include "ui/tree/hs-object-branch.h"

#include <glib/gi18n.h>

#define FRAMES_AT_FIRST 100

struct _HsThreadsPage
{
  HsPage parent_instance;
};

G_DEFINE_FINAL_TYPE (HsThreadsPage, hs_threads_page, HS_TYPE_PAGE)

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
  self->branch.length = self->threads->len;
  for (uint32_t i = 0; i < self->threads->len; i++)
    g_array_append_val (self->order, i);
  if (branch->analysis != NULL)
    g_array_sort_with_data (self->order, compare_threads, self);
  return &self->branch;
}

static HsBranch *
hs_threads_page_make_source (HsPage *page)
{
  static const HsBranchFuncs funcs = { .size = sizeof (HsBranch), .open = open_source };

  hs_tree_view_set_placeholder (hs_page_get_view (page), "view-list-symbolic", _ ("No Threads"),
                                _ ("This dump does not record any"), NULL);
  return hs_page_new_source (page, &funcs);
}

static void
hs_threads_page_class_init (HsThreadsPageClass *klass)
{
  HS_PAGE_CLASS (klass)->make_source = hs_threads_page_make_source;
}

static void
hs_threads_page_init (HsThreadsPage *self)
{
}

GtkWidget *
hs_threads_page_new (HsDocument *document)
{
  static const HsColumn name = { .id = "name", .title = N_ ("Thread, Frame or Local") };
  static const HsColumn retained = {
    .id = "retained",
    .title = N_ ("Retained"),
    .tooltip = N_ ("What would be freed with the thread or object"),
    .kind = HS_CELL_SIZE_BAR,
    .figure = HS_FIGURE_RETAINED,
  };
  HsPage *self = g_object_new (HS_TYPE_THREADS_PAGE, NULL);

  hs_page_set_up (self, document, _ ("Threads"), (const HsColumn *[]){ &name, &retained, NULL },
                  NULL);
  return GTK_WIDGET (self);
}
