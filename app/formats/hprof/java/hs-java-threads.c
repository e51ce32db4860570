#include "formats/hprof/java/hs-java-private.h"

#include <glib/gi18n.h>

#define NATIVE_METHOD_LINE (-3)

/* A frame takes only an id in the file, and so must not bring along a name of any length. */
#define MAX_CLASS_CHARS 400U

/* As a Java stack trace has it, which is never translated. */
static char *
describe_frame (const HsHeap *heap, const HsHprofFrame *frame)
{
  GString *text = g_string_new (NULL);

  if (frame->type != HS_NO_TYPE)
    {
      const char *name = hs_heap_type (heap, frame->type)->name;
      g_autofree char *start =
          hs_text_decode ((const uint8_t *) name, strnlen (name, 4 * MAX_CLASS_CHARS + 1),
                          HS_ENCODING_UTF8, MAX_CLASS_CHARS);

      g_string_append_printf (text, "%s.", start);
    }
  g_string_append (text, frame->method);
  if (frame->line == NATIVE_METHOD_LINE)
    g_string_append (text, " (Native Method)");
  else if (*frame->source == '\0')
    g_string_append (text, " (Unknown Source)");
  else if (frame->line > 0)
    g_string_append_printf (text, " (%s:%d)", frame->source, frame->line);
  else
    g_string_append_printf (text, " (%s)", frame->source);
  return g_string_free (text, FALSE);
}

static void
add_frames (const HsHprof *dump, HsThread *thread, uint32_t trace)
{
  g_autoptr (GArray) frames = hs_hprof_stack_trace (dump, trace);

  for (guint i = 0; i < frames->len; i++)
    {
      g_autofree char *description =
          describe_frame (dump->heap, &g_array_index (frames, HsHprofFrame, i));

      hs_thread_add_frame (thread, description);
    }
}

/* Android records no frames, and a JVM none for native code; such locals share a last frame. */
static void
add_locals (HsThread *thread, const HsHprofRoot *first, const HsHprofRoot *end)
{
  const uint32_t n_frames = thread->frames->len;
  g_autoptr (GHashTable) unplaced = g_hash_table_new (NULL, NULL);

  for (const HsHprofRoot *root = first; root < end; root++)
    {
      if (root->object == HS_NO_OBJECT || !hs_hprof_is_local (root->tag))
        continue;

      const uint32_t number =
          root->tag != HS_HPROF_ROOT_NATIVE_STACK ? MIN (root->detail, n_frames) : n_frames;
      if (number == n_frames && !g_hash_table_add (unplaced, GUINT_TO_POINTER (root->object)))
        continue;
      if (number == thread->frames->len)
        hs_thread_add_frame (thread, _ ("Frames that the dump does not record"));
      g_array_append_val (g_array_index (thread->frames, HsFrame, number).locals, root->object);
    }
}

/* @first up to @end are the roots with one thread's number. */
static void
add_thread (const HsHprof *dump, const HsHprofRoot *first, const HsHprofRoot *end,
            GHashTable *used_traces, GArray *threads)
{
  const HsHprofRoot *root = first;

  while (root < end && root->tag != HS_HPROF_ROOT_THREAD)
    root++;
  if (root == end)
    return;

  g_autofree char *name = hs_java_thread_name (dump, root->object);
  g_autofree char *shown = name != NULL && *name != '\0'
                               ? g_steal_pointer (&name)
                               : g_strdup_printf (_ ("Unnamed thread %u"), root->thread);
  HsThread *thread = hs_threads_add (threads, shown, root->object);

  /* A trace belongs to one thread. Sharing it would let a small file ask for any amount of text. */
  if (g_hash_table_add (used_traces, GUINT_TO_POINTER (root->detail)))
    add_frames (dump, thread, root->detail);
  add_locals (thread, first, end);
}

bool
hs_java_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsHprofRoot *roots = dump->roots.items;
  g_autoptr (GHashTable) used_traces = g_hash_table_new (NULL, NULL);

  for (uint64_t first = 0, end = 0; first < dump->roots.length; first = end)
    {
      while (end < dump->roots.length && roots[end].thread == roots[first].thread)
        end++;
      add_thread (dump, roots + first, roots + end, used_traces, threads);
      if (!hs_progress_check (progress, error))
        return false;
    }
  return true;
}
