#include "heap/hs-runtime.h"

static GArray *
array_new (guint item_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, item_size);

  g_array_set_clear_func (array, clear);
  return array;
}

static void
clear_field (void *data)
{
  g_free (((HsField *) data)->name);
}

GArray *
hs_fields_new (void)
{
  return array_new (sizeof (HsField), clear_field);
}

static void
clear_frame (void *data)
{
  HsFrame *frame = data;

  g_free (frame->description);
  g_array_unref (frame->locals);
}

static void
clear_thread (void *data)
{
  HsThread *thread = data;

  g_free (thread->name);
  g_array_unref (thread->frames);
}

GArray *
hs_threads_new (void)
{
  return array_new (sizeof (HsThread), clear_thread);
}

HsThread *
hs_threads_add (GArray *threads, const char *name, HsObject object)
{
  const HsThread thread = { hs_text_escape (name), object,
                            array_new (sizeof (HsFrame), clear_frame) };

  g_array_append_val (threads, thread);
  return &g_array_index (threads, HsThread, threads->len - 1);
}

HsFrame *
hs_thread_add_frame (HsThread *thread, const char *description)
{
  const HsFrame frame = { hs_text_escape (description),
                          g_array_new (FALSE, FALSE, sizeof (HsObject)) };

  g_array_append_val (thread->frames, frame);
  return &g_array_index (thread->frames, HsFrame, thread->frames->len - 1);
}
