/* Finds the objects that a thread's stack may hold, with one lookup for each word. Telling which
 * slots are live would take the JIT's own tables, so any word that points into an object counts,
 * but for two sorts that are known to be stale:
 *
 * - Those in the native calls that a thread is waiting in. Before it leaves managed code, a thread
 *   puts its references on the stack and links a Frame beside them, and the collector looks no
 *   deeper. Native frames have large buffers that they never fill, so most stale slots are there.
 * - Those that point at an object in the finalizer's queue, which the collector has found dead. */

#include "formats/clr/roots/hs-clr-stacks.h"

#define FRAME_AFTER_MODE 4U
#define NO_FRAME UINT64_MAX

/* In the Frame of a P/Invoke, which lies among its caller's locals. */
#define FRAME_CALL_SITE_POINTER 24U

/* A function that calls no other may use this much below the stack pointer. */
#define RED_ZONE 128U

/* A thread that crashed is on a small stack for signals, which has its registers at the crash. */
#define SIGNAL_STACK_BYTES (64U << 10)

typedef struct
{
  const HsClrDump *dump;
  uint64_t *allowance;
  GHashTable *seen;
  GArray *found;
} Scan;

static bool
add_guess (uint64_t address, uint64_t word, void *data)
{
  const Scan *scan = data;
  const HsObject object = hs_clr_object_around (&scan->dump->objects, scan->dump->heap, word);

  if (object != HS_NO_OBJECT && !hs_clr_awaits_finalizer (scan->dump, object) &&
      g_hash_table_add (scan->seen, GUINT_TO_POINTER (object)))
    g_array_append_val (scan->found, object);
  return true;
}

static void
scan_range (Scan *scan, uint64_t start, uint64_t end)
{
  const HsMemoryRange first = hs_memory_from (scan->dump->memory, start);

  if (first.address >= end || *scan->allowance == 0)
    return;

  const uint64_t size = MIN (end - first.address, scan->dump->process.file_size);
  *scan->allowance -= MIN (size, *scan->allowance);
  hs_memory_each_word (scan->dump->memory, start, end, add_guess, scan);
}

/* Where the part of the stack that the collector would scan begins, for a thread that has left
 * managed code. Returns 0 for any other thread, or if its Frame is not on its stack. */
static uint64_t
find_managed_part (const HsClrDump *dump, uint64_t thread, uint64_t pointer, uint64_t base)
{
  const uint64_t mode = thread + dump->runtime.version->thread.is_cooperative;
  const uint64_t frame = hs_memory_u64 (dump->memory, mode + FRAME_AFTER_MODE);

  if (hs_memory_u32 (dump->memory, mode) != 0)
    return 0;
  if (frame == NO_FRAME)
    return base;
  if (frame < pointer || frame >= base)
    return 0;

  /* Another kind of Frame has something else there, which at worst makes the scan start early. */
  const uint64_t call_site = hs_memory_u64 (dump->memory, frame + FRAME_CALL_SITE_POINTER);
  return call_site >= pointer && call_site < frame ? call_site : frame;
}

GArray *
hs_clr_scan_stack (const HsClrDump *dump, uint64_t thread, const HsProcessThread *os_thread,
                   uint64_t *allowance)
{
  const uint64_t bounds = thread + dump->runtime.version->thread.stack_base;
  const uint64_t base = hs_memory_u64 (dump->memory, bounds);
  const uint64_t limit = hs_memory_u64 (dump->memory, bounds + 8);
  const uint64_t pointer = os_thread->registers[HS_PROCESS_STACK_POINTER];
  const bool is_on_own_stack = pointer >= limit && pointer < base;
  const uint64_t managed = is_on_own_stack ? find_managed_part (dump, thread, pointer, base) : 0;
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Scan scan = { dump, allowance, seen, g_array_new (FALSE, FALSE, sizeof (HsObject)) };

  if (managed != 0)
    {
      scan_range (&scan, managed, base);
      return scan.found;
    }
  for (size_t i = 0; i < HS_PROCESS_N_REGISTERS; i++)
    add_guess (0, os_thread->registers[i], &scan);
  if (!is_on_own_stack)
    scan_range (&scan, pointer, pointer + SIGNAL_STACK_BYTES);
  scan_range (&scan, is_on_own_stack ? pointer - RED_ZONE : limit, base);
  return scan.found;
}
