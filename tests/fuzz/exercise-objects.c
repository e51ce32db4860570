#include "exercise.h"

#include "diagram/hs-diagram-export.h"
#include "heap/hs-describe.h"
#include "support/hs-test-entries.h"

#define N_SAMPLES 96U
#define N_DIAGRAMS 2U
#define N_ELEMENTS 8U

static void
check_value (const HsHeap *heap, HsValue value)
{
  if (value.kind == HS_VALUE_OBJECT)
    g_assert_cmpuint (value.object, <, heap->n_objects);
  check_and_free_text (hs_describe_value (heap, value));
}

static void
check_and_free_fields (const HsHeap *heap, GArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = &g_array_index (fields, HsField, i);

      check_text (field->name);
      check_text (field->type);
      check_text (field->owner);
      check_value (heap, field->value);
    }
  g_array_unref (fields);
}

/* The spans cover every byte, and none beyond. */
static void
check_layout (const HsLayout *layout)
{
  int64_t covered = layout->start;

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      g_assert_cmpint (span->offset, <=, covered);
      covered = MAX (covered, span->offset + (int64_t) span->size);
      check_text (span->name);
      check_text (span->type);
    }
  g_assert_cmpint (covered, ==, layout->start + (int64_t) layout->size);
  g_assert_true (layout->confidence != HS_CONFIDENCE_ESTIMATED || layout->reason != NULL);
  check_text (layout->reason);
}

static bool
check_reference_cb (const HsReference *reference, void *data)
{
  const HsHeap *heap = data;

  g_assert_cmpuint (reference->target, <, heap->n_objects);
  check_and_free_text (hs_describe_reference (heap, reference));
  return true;
}

static void
exercise_collection (const HsHeap *heap, HsObject object)
{
  g_autoptr (GArray) entries = hs_list_entries (heap, object, 0, 10 * N_ELEMENTS, NULL, NULL);

  for (guint i = 0; i < entries->len; i++)
    {
      check_value (heap, g_array_index (entries, HsEntry, i).key);
      check_value (heap, g_array_index (entries, HsEntry, i).value);
    }
}

static void
exercise_object (const HsHeap *heap, HsObject object)
{
  const uint64_t address = hs_object_address (heap, object);
  const uint64_t length = hs_object_length (heap, object);
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);

  g_assert_cmphex (hs_object_address (heap, hs_object_at (heap, address)), ==, address);
  g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, object));
  g_assert_cmpuint (hs_object_padding (heap, object), <=, layout->size);
  check_layout (layout);
  check_and_free_text (hs_describe_object (heap, object));
  check_and_free_fields (heap, hs_object_fields (heap, object));
  check_and_free_fields (
      heap, hs_object_elements (heap, object, length - MIN (length, N_ELEMENTS), N_ELEMENTS));
  hs_object_each_reference (heap, object, check_reference_cb, (void *) heap);
  exercise_collection (heap, object);
}

static void
exercise_type (const HsHeap *heap, HsTypeId type)
{
  g_autoptr (HsLayout) layout = hs_type_layout (heap, type);

  check_text (hs_heap_type (heap, type)->name);
  g_assert_cmpuint (hs_heap_type (heap, type)->loader, <, heap->loaders->len);
  check_layout (layout);
  check_and_free_fields (heap, hs_type_statics (heap, type));
}

static void
exercise_threads (const HsHeap *heap)
{
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);

  for (guint i = 0; i < threads->len; i++)
    {
      const HsThread *thread = &g_array_index (threads, HsThread, i);

      check_text (thread->name);
      g_assert_true (thread->object == HS_NO_OBJECT || thread->object < heap->n_objects);
      for (guint j = 0; j < thread->frames->len; j++)
        {
          const GArray *locals = g_array_index (thread->frames, HsFrame, j).locals;

          for (guint k = 0; k < locals->len; k++)
            g_assert_cmpuint (g_array_index (locals, HsObject, k), <, heap->n_objects);
        }
    }
}

void
exercise_objects (const HsHeap *heap)
{
  const uint32_t n_types = hs_heap_n_types (heap);

  g_assert_cmpuint (heap->total.count, ==, heap->n_objects);
  check_and_free_text (hs_describe_runtime (heap));
  for (guint i = 0; i < heap->warnings->len; i++)
    check_text (heap->warnings->pdata[i]);
  for (HsTypeId type = 0; type < n_types; type += sample_step (n_types, N_SAMPLES))
    exercise_type (heap, type);
  for (HsObject object = 0; object < heap->n_objects;
       object += sample_step (heap->n_objects, N_SAMPLES))
    exercise_object (heap, object);
  for (uint32_t i = 1; i <= MIN (N_DIAGRAMS, heap->n_objects); i++)
    {
      const HsObject object = (HsObject) (heap->total.shallow / 8 * i % heap->n_objects);
      g_autoptr (HsDiagram) diagram = hs_diagram_new_for_object (heap, NULL, object);

      g_free (hs_diagram_to_text (diagram));
    }
  exercise_threads (heap);
}
