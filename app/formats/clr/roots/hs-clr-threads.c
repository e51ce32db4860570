/* Finds the managed threads and their roots. No symbol leads to the runtime's list of threads, so
 * each of its global variables is tried as a pointer to that list, within a fixed number of
 * steps. */

#include "formats/clr/roots/hs-clr-threads.h"

#include "formats/clr/roots/hs-clr-stacks.h"
#include "formats/clr/roots/hs-clr-statics.h"

#include <glib/gi18n.h>

#define STORE_COUNT_AFTER_FIRST 24U
#define MAX_THREADS 100000U

/* Stacks do not overlap, so a fair dump holds all that is scanned of them once. */
#define MAX_SCANS_OF_DUMP 64U

typedef struct
{
  HsClrDump *dump;
  GArray *addresses;  /* Of each native Thread, as uint64_t. */
  uint64_t n_steps;   /* Bounds the search for the list. */
  uint64_t allowance; /* Bounds the scans. */
  GError **error;
} Reader;

static const HsProcessThread *
find_os_thread (const HsClrDump *dump, uint64_t thread)
{
  return hs_process_find_thread (
      &dump->process, hs_memory_u64 (dump->memory, thread + dump->runtime.version->thread.os_id));
}

/* The ThreadStore has as many threads in its list as it says, and some of them are running. */
static bool
seek_store (uint64_t address, uint64_t store, void *data)
{
  Reader *reader = data;
  const HsMemory *memory = reader->dump->memory;
  const HsClrVersion *version = reader->dump->runtime.version;
  const uint64_t head = store + version->thread.first_in_store;
  const uint32_t count = hs_memory_u32 (memory, head + STORE_COUNT_AFTER_FIRST);
  uint64_t link = hs_memory_u64 (memory, head);
  bool has_running = false;

  g_array_set_size (reader->addresses, 0);
  for (; link != 0 && count <= MAX_THREADS && reader->addresses->len < count;
       link = hs_memory_u64 (memory, link))
    {
      const uint64_t thread = link - version->thread.link;

      if (reader->n_steps++ > 100ULL * MAX_THREADS)
        return true;
      g_array_append_val (reader->addresses, thread);
      has_running |= find_os_thread (reader->dump, thread) != NULL;
    }
  return !(has_running && link == 0 && reader->addresses->len == count);
}

/* A thread has no object until something asks for it. Its locals are then roots themselves. */
static bool
hold_locals (HsClrDump *dump, const HsClrThread *thread, GError **error)
{
  const bool has_object = thread->object != HS_NO_OBJECT;
  HsRoot root = { .strength = HS_STRENGTH_GUESSED, .rank = HS_RANK_LOCAL };

  if (!has_object)
    root.name =
        hs_heap_keep_printf (dump->heap, _ ("stack of %s (conservative scan)"), thread->name);
  for (guint i = 0; i < thread->locals->len; i++)
    {
      root.object = g_array_index (thread->locals, HsObject, i);
      if (root.object != thread->object &&
          !(has_object ? hs_clr_add_link (dump, &dump->locals,
                                          (HsClrLink){ thread->object, root.object }, error)
                       : hs_heap_add_ranked_root (dump->heap, root, error)))
        return false;
    }
  return true;
}

/* The list also has threads that have ended or are yet to start. */
static bool
read_thread (Reader *reader, uint64_t address, const GPtrArray *thread_static_types)
{
  HsClrDump *dump = reader->dump;
  const HsProcessThread *os_thread = find_os_thread (dump, address);
  const uint64_t handle =
      hs_memory_u64 (dump->memory, address + dump->runtime.version->thread.object_handle);

  if (os_thread == NULL)
    return true;

  HsClrThread *thread = hs_vector_push (&dump->threads, HsClrThread, reader->error);
  if (thread == NULL)
    return false;
  thread->object = hs_clr_dereference (dump, handle);
  thread->name = hs_heap_keep_printf (
      dump->heap, _ ("Thread %u"),
      hs_memory_u32 (dump->memory, address + dump->runtime.version->thread.managed_id));
  thread->locals = hs_clr_scan_stack (dump, address, os_thread, &reader->allowance);
  return hs_heap_add_root (dump->heap, thread->object, HS_STRENGTH_STRONG, _ ("thread"),
                           reader->error) &&
         hs_clr_add_thread_static_roots (dump, address, thread_static_types, reader->error) &&
         hold_locals (dump, thread, reader->error);
}

bool
hs_clr_add_thread_roots (HsClrDump *dump, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) addresses = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autoptr (GPtrArray) thread_static_types = hs_clr_list_thread_static_types (dump);
  Reader reader = { dump, addresses, .allowance = MAX_SCANS_OF_DUMP * dump->process.file_size,
                    .error = error };

  if (hs_memory_each_word (dump->memory, dump->runtime.data_start, dump->runtime.data_end,
                           seek_store, &reader))
    {
      dump->heap->roots_lost = true;
      hs_heap_report_damage (dump->heap,
                             _ ("The list of threads is damaged or missing. Objects that nothing "
                                "refers to stand in for what stacks and thread statics hold."));
      return true;
    }
  for (guint i = 0; i < addresses->len; i++)
    if (!read_thread (&reader, g_array_index (addresses, uint64_t, i), thread_static_types) ||
        !hs_progress_check (progress, error))
      return false;
  hs_clr_sort_links (&dump->locals);
  return true;
}

bool
hs_clr_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error)
{
  const HsClrDump *dump = heap->runtime_data;

  for (uint64_t i = 0; i < dump->threads.length; i++)
    {
      const HsClrThread *thread = &hs_vector_at (&dump->threads, HsClrThread, i);
      g_autofree char *name = heap->library->thread_name (heap, thread->object);
      HsFrame *frame = hs_thread_add_frame (
          hs_threads_add (threads, name != NULL ? name : thread->name, thread->object),
          _ ("Whole stack, scanned conservatively: frames are not read from .NET dumps"));

      g_array_append_vals (frame->locals, thread->locals->data, thread->locals->len);
      if (!hs_progress_check (progress, error))
        return false;
    }
  return true;
}
