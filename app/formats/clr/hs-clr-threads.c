#include "formats/clr/hs-clr-threads.h"

#include "formats/clr/hs-clr-place.h"
#include "formats/clr/hs-clr-statics.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

#define STORE_COUNT_AFTER_FIRST 24U
#define MAX_THREADS 100000U
#define MAX_NAME_CHARS 200U

/* A function that calls no other may use this much below the stack pointer. */
#define RED_ZONE 128U

/* A thread that crashed is on a small stack for signals, which has its registers at the crash. */
#define SIGNAL_STACK_BYTES (64U << 10)

typedef struct
{
  HsClrDump *dump;
  GArray *addresses; /* Of each native Thread, as uint64_t. */
  uint64_t n_steps;  /* Bounds the search for the list, and then the scans. */
  GHashTable *found; /* On the stack being scanned. */
  const char *label;
  GError **error;
} Reader;

static const HsClrOsThread *
find_os_thread (const HsClrDump *dump, uint64_t thread)
{
  return hs_clr_core_find_thread (
      &dump->core, hs_clr_u64 (dump->memory, thread + dump->runtime.version->thread.os_id));
}

/* The ThreadStore has as many threads in its list as it says, and some of them are running. */
static bool
seek_store (uint64_t address, uint64_t store, void *data)
{
  Reader *reader = data;
  const HsClrMemory *memory = reader->dump->memory;
  const HsClrVersion *version = reader->dump->runtime.version;
  const uint64_t head = store + version->thread.first_in_store;
  const uint32_t count = hs_clr_u32 (memory, head + STORE_COUNT_AFTER_FIRST);
  uint64_t link = hs_clr_u64 (memory, head);
  bool has_running = false;

  g_array_set_size (reader->addresses, 0);
  for (; link != 0 && count <= MAX_THREADS && reader->addresses->len < count;
       link = hs_clr_u64 (memory, link))
    {
      const uint64_t thread = link - version->thread.link;

      if (reader->n_steps++ > 100ULL * MAX_THREADS)
        return true;
      g_array_append_val (reader->addresses, thread);
      has_running |= find_os_thread (reader->dump, thread) != NULL;
    }
  return !(has_running && link == 0 && reader->addresses->len == count);
}

static bool
add_guess (uint64_t address, uint64_t word, void *data)
{
  const Reader *reader = data;
  const HsObject object = hs_clr_object_around (&reader->dump->objects, reader->dump->heap, word);

  if (object == HS_NO_OBJECT ||
      !g_hash_table_add (reader->found, &reader->dump->objects.slots[object]))
    return true;
  return hs_heap_add_root (reader->dump->heap, object, HS_STRENGTH_GUESSED, reader->label,
                           reader->error);
}

/* Stacks do not overlap, so a fair dump holds all that is scanned of them once. */
static bool
scan (Reader *reader, uint64_t start, uint64_t end)
{
  const HsClrMemory *memory = reader->dump->memory;
  const HsClrRange first = hs_clr_memory_from (memory, start);

  if (first.address >= end || reader->n_steps > 64 * reader->dump->core.file_size)
    return true;
  reader->n_steps += MIN (end - first.address, reader->dump->core.file_size);
  return hs_clr_memory_each_word (memory, start, end, add_guess, reader);
}

static bool
scan_stack (Reader *reader, uint64_t thread, const HsClrOsThread *os_thread)
{
  const uint64_t bounds = thread + reader->dump->runtime.version->thread.stack_base;
  const uint64_t base = hs_clr_u64 (reader->dump->memory, bounds);
  const uint64_t limit = hs_clr_u64 (reader->dump->memory, bounds + 8);
  const uint64_t pointer = os_thread->registers[HS_CLR_STACK_POINTER];

  g_hash_table_remove_all (reader->found);
  for (size_t i = 0; i < HS_CLR_N_REGISTERS; i++)
    if (!add_guess (0, os_thread->registers[i], reader))
      return false;
  if (pointer >= limit && pointer < base)
    return scan (reader, pointer - RED_ZONE, base);
  return scan (reader, pointer, pointer + SIGNAL_STACK_BYTES) && scan (reader, limit, base);
}

static const char *
name_thread (const HsClrDump *dump, uint64_t thread, HsObject object)
{
  const HsObject name =
      hs_clr_follow (hs_clr_member (hs_clr_place_of_object (dump, object), "_name")).object;
  g_autofree char *text =
      name != HS_NO_OBJECT ? hs_object_text (dump->heap, name, MAX_NAME_CHARS) : NULL;

  if (text != NULL)
    return hs_heap_keep_name (dump->heap, text);
  return hs_heap_keep_printf (
      dump->heap, _ ("Thread %u"),
      hs_clr_u32 (dump->memory, thread + dump->runtime.version->thread.managed_id));
}

/* The list also has threads that have ended or are yet to start. */
static bool
read_thread (Reader *reader, uint64_t address, const GPtrArray *thread_static_types)
{
  HsClrDump *dump = reader->dump;
  const HsClrOsThread *os_thread = find_os_thread (dump, address);
  const uint64_t handle =
      hs_clr_u64 (dump->memory, address + dump->runtime.version->thread.object_handle);
  HsClrThread thread = { .object = hs_clr_dereference (dump, handle) };

  if (os_thread == NULL)
    return true;
  if (!hs_clr_add_thread_static_roots (dump, address, thread_static_types, reader->error))
    return false;
  thread.name = name_thread (dump, address, thread.object);
  thread.first_root = dump->heap->roots.length;
  reader->label =
      hs_heap_keep_printf (dump->heap, _ ("stack of %s (conservative scan)"), thread.name);
  if (!scan_stack (reader, address, os_thread))
    return false;
  thread.end_root = dump->heap->roots.length;
  return hs_vector_append (&dump->threads, &thread, 1, sizeof thread, reader->error);
}

bool
hs_clr_add_thread_roots (HsClrDump *dump, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) addresses = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autoptr (GHashTable) found = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) thread_static_types = hs_clr_list_thread_static_types (dump);
  Reader reader = { dump, addresses, .found = found, .error = error };

  if (hs_clr_memory_each_word (dump->memory, dump->runtime.data_start, dump->runtime.data_end,
                               seek_store, &reader))
    {
      dump->heap->roots_lost = true;
      hs_heap_report_damage (dump->heap,
                             _ ("The list of threads is damaged or missing. Objects that nothing "
                                "refers to stand in for what stacks and thread statics hold."));
      return true;
    }
  reader.n_steps = 0;
  for (guint i = 0; i < addresses->len; i++)
    if (!read_thread (&reader, g_array_index (addresses, uint64_t, i), thread_static_types) ||
        !hs_progress_check (progress, error))
      return false;
  return true;
}

bool
hs_clr_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error)
{
  const HsClrDump *dump = heap->runtime_data;

  for (uint64_t i = 0; i < dump->threads.length; i++)
    {
      const HsClrThread *thread = &hs_vector_at (&dump->threads, HsClrThread, i);
      HsFrame *frame = hs_thread_add_frame (
          hs_threads_add (threads, thread->name, thread->object),
          _ ("Whole stack, scanned conservatively: frames are not read from .NET dumps"));

      for (uint64_t root = thread->first_root; root < thread->end_root; root++)
        g_array_append_val (frame->locals, hs_vector_at (&heap->roots, HsRoot, root).object);
      if (!hs_progress_check (progress, error))
        return false;
    }
  return true;
}
