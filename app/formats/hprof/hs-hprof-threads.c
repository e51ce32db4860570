/* Lists the threads with their frames and locals. A frame takes only an id in the file, and threads
 * may share a trace, so a small file can ask for any amount of text. All stacks therefore draw on
 * one budget, and the threads on another. What is cut says so in its last line. */

#include "base/hs-limits.h"
#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"

#include <glib/gi18n.h>

#define NATIVE_METHOD_LINE (-3)
#define MAX_CLASS_CHARS 400U
#define MAX_NAME_CHARS 256U

/* What a frame takes beside its text: an HsFrame, its array of locals and the allocator's words. */
#define FRAME_OVERHEAD_BYTES 128U

/* Likewise for a thread, with the two lines that may end its stack. */
#define THREAD_OVERHEAD_BYTES 480U

/* A stack may take this fraction of the budget that is left, so that a runaway recursion leaves
 * enough for the other threads. */
#define STACK_SHARE 8U

/* Escaping leaves up to as much room again after the text. */
static uint64_t
text_bytes (const char *text)
{
  return 2 * (uint64_t) strlen (text);
}

/* As a Java stack trace has it, which is never translated. */
static char *
describe_frame (const HsHprof *dump, HsHprofFrame frame)
{
  g_autofree char *method = hs_hprof_string (dump, frame.method_id, MAX_NAME_CHARS);
  g_autofree char *source = hs_hprof_string (dump, frame.source_id, MAX_NAME_CHARS);
  GString *text = g_string_new (NULL);

  if (frame.type != HS_NO_TYPE)
    {
      const char *name = hs_heap_type (dump->heap, frame.type)->name;
      g_autofree char *start =
          hs_text_decode ((const uint8_t *) name, strnlen (name, 4 * MAX_CLASS_CHARS + 1),
                          HS_ENCODING_UTF8, MAX_CLASS_CHARS);

      g_string_append_printf (text, "%s.", start);
    }
  if (method != NULL)
    g_string_append (text, method);
  if (frame.line == NATIVE_METHOD_LINE)
    g_string_append (text, " (Native Method)");
  else if (source == NULL || *source == '\0')
    g_string_append (text, " (Unknown Source)");
  else if (frame.line > 0)
    g_string_append_printf (text, " (%s:%d)", source, frame.line);
  else
    g_string_append_printf (text, " (%s)", source);
  return g_string_free (text, FALSE);
}

/* Adds the innermost of @depth frames, as far as @budget allows. */
static void
add_frames (const HsHprof *dump, HsThread *thread, uint32_t trace, uint32_t depth, uint64_t *budget)
{
  const uint64_t share = *budget / STACK_SHARE;
  uint64_t spent = 0;

  for (uint32_t i = 0; i < depth && spent + FRAME_OVERHEAD_BYTES <= share; i++)
    {
      g_autofree char *description = describe_frame (dump, hs_hprof_stack_frame (dump, trace, i));

      spent += FRAME_OVERHEAD_BYTES +
               text_bytes (hs_thread_add_frame (thread, description)->description);
    }
  *budget -= MIN (spent, *budget);
}

static void
add_cut_frames (HsThread *thread, uint32_t count)
{
  g_autofree char *number = hs_format_count (count);
  g_autofree char *text = g_strdup_printf (
      ngettext ("%s more frame is not shown", "%s more frames are not shown", hs_plural (count)),
      number);

  hs_thread_add_frame (thread, text);
}

static int
compare_objects (const void *left, const void *right)
{
  return HS_COMPARE (*(const HsObject *) left, *(const HsObject *) right);
}

static void
drop_repeats (GArray *locals)
{
  HsObject *objects = (HsObject *) locals->data;
  guint n_kept = 0;

  g_array_sort (locals, compare_objects);
  for (guint i = 0; i < locals->len; i++)
    if (n_kept == 0 || objects[n_kept - 1] != objects[i])
      objects[n_kept++] = objects[i];
  g_array_set_size (locals, n_kept);
}

/* The frames that were cut share one line. So do those that the dump does not record, which are all
 * on Android and those of native code in a JVM. */
static void
add_locals (HsThread *thread, const HsHprofStack *stack, uint32_t depth)
{
  const uint32_t n_shown = thread->frames->len;
  const uint32_t unrecorded = n_shown + (n_shown < depth);

  if (n_shown < depth)
    add_cut_frames (thread, depth - n_shown);
  for (const HsHprofRoot *root = stack->first; root < stack->end; root++)
    {
      if (root->object == HS_NO_OBJECT || !hs_hprof_is_local (root->tag))
        continue;

      const bool is_recorded = root->tag != HS_HPROF_ROOT_NATIVE_STACK && root->detail < depth;
      const uint32_t number = is_recorded ? MIN (root->detail, n_shown) : unrecorded;
      if (number == thread->frames->len)
        hs_thread_add_frame (thread, _ ("Frames that the dump does not record"));
      g_array_append_val (g_array_index (thread->frames, HsFrame, number).locals, root->object);
    }
  for (uint32_t i = n_shown; i < thread->frames->len; i++)
    drop_repeats (g_array_index (thread->frames, HsFrame, i).locals);
}

static const HsThread *
add_thread (const HsHprof *dump, const HsHprofStack *stack, uint64_t *budget, GArray *threads)
{
  const uint32_t trace = stack->thread->detail;
  const uint32_t depth = hs_hprof_stack_depth (dump, trace);
  g_autofree char *name = dump->heap->library->thread_name (dump->heap, stack->thread->object);
  HsThread *thread =
      hs_threads_add (threads, name != NULL ? name : _ ("Unnamed thread"), stack->thread->object);

  add_frames (dump, thread, trace, depth, budget);
  add_locals (thread, stack, depth);
  return thread;
}

static void
add_cut_threads (GArray *threads, uint64_t count)
{
  g_autofree char *number = hs_format_count (count);
  g_autofree char *text = g_strdup_printf (
      ngettext ("%s more thread is not shown", "%s more threads are not shown", hs_plural (count)),
      number);

  hs_threads_add (threads, text, HS_NO_OBJECT);
}

bool
hs_hprof_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error)
{
  const HsHprof *dump = hs_hprof_of (heap);
  uint64_t frame_budget = HS_MAX_STACK_BYTES;
  uint64_t thread_bytes = 0;
  uint64_t n_cut = 0;

  for (HsHprofStack stack = { 0 }; hs_hprof_next_stack (dump, &stack);)
    {
      if (thread_bytes < HS_MAX_THREAD_BYTES)
        thread_bytes += THREAD_OVERHEAD_BYTES +
                        text_bytes (add_thread (dump, &stack, &frame_budget, threads)->name);
      else
        n_cut++;
      if (!hs_progress_check (progress, error))
        return false;
    }
  if (n_cut > 0)
    add_cut_threads (threads, n_cut);
  return true;
}
