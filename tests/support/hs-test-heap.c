#include "support/hs-test-heap.h"

#define FIRST_ADDRESS 0x1000U
#define ADDRESS_STEP 16U
#define HEADER_SIZE 8U
#define NO_EDGE UINT32_MAX

typedef struct
{
  HsTypeId type;
  uint64_t size;
  uint32_t first_edge;
  uint32_t last_edge;
  HsSpaceId space;
} Object;

typedef struct
{
  HsReference reference;
  uint32_t next;
} Edge;

typedef struct
{
  GArray *objects;
  GArray *edges;
} Model;

static void
free_model (void *data)
{
  Model *model = data;

  g_array_unref (model->objects);
  g_array_unref (model->edges);
  g_free (model);
}

static uint64_t
get_address (const HsHeap *heap, HsObject object)
{
  return FIRST_ADDRESS + (uint64_t) object * ADDRESS_STEP;
}

static HsObject
find_object (const HsHeap *heap, uint64_t address)
{
  const uint64_t index = (address - FIRST_ADDRESS) / ADDRESS_STEP;

  return address % ADDRESS_STEP == 0 && index < heap->n_objects ? (HsObject) index : HS_NO_OBJECT;
}

static void
each_reference (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func, void *data)
{
  const Model *model = heap->runtime_data;

  for (uint32_t i = g_array_index (model->objects, Object, object).first_edge; i != NO_EDGE;)
    {
      const Edge *edge = &g_array_index (model->edges, Edge, i);

      if (!func (&edge->reference, data))
        return;
      i = edge->next;
    }
}

static HsLayout *
get_layout (const HsHeap *heap, HsTypeId type, HsObject object)
{
  const uint64_t size = object != HS_NO_OBJECT ? hs_heap_shallow (heap, object) : HEADER_SIZE;
  HsLayout *layout = hs_layout_new (hs_heap_type (heap, type)->name, object, 0, size);

  hs_layout_add (layout, NULL, &(HsSpan){ .size = size, .kind = HS_SPAN_HEADER, .name = "header" });
  hs_layout_finish (layout);
  return layout;
}

static uint64_t
get_padding (const HsHeap *heap, HsObject object)
{
  return 0;
}

HsHeap *
hs_test_heap_new (void)
{
  static const HsRuntimeOps ops = {
    .free = free_model,
    .address = get_address,
    .find = find_object,
    .references = each_reference,
    .layout = get_layout,
    .padding = get_padding,
  };
  g_autoptr (GBytes) nothing = g_bytes_new_static ("", 0);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (nothing);
  HsHeap *heap = hs_heap_new (file, "test");
  Model *model = g_new0 (Model, 1);

  model->objects = g_array_new (FALSE, FALSE, sizeof (Object));
  model->edges = g_array_new (FALSE, FALSE, sizeof (Edge));
  heap->ops = &ops;
  heap->runtime_data = model;
  return heap;
}

HsObject
hs_test_heap_add_object (HsHeap *heap, HsTypeId type, uint64_t size)
{
  Model *model = heap->runtime_data;
  const Object object = { type, size, NO_EDGE, NO_EDGE, 0 };

  g_array_append_val (model->objects, object);
  return model->objects->len - 1;
}

void
hs_test_heap_set_space (HsHeap *heap, HsObject object, HsSpaceId space)
{
  const Model *model = heap->runtime_data;

  g_array_index (model->objects, Object, object).space = space;
}

void
hs_test_heap_add_reference (HsHeap *heap, HsObject source, HsObject target, HsStrength strength,
                            const char *name)
{
  hs_test_heap_add_ranked_reference (heap, source,
                                     (HsReference){ .target = target,
                                                    .kind = HS_REFERENCE_FIELD,
                                                    .strength = strength,
                                                    .name = name,
                                                    .owner = HS_NO_TYPE });
}

void
hs_test_heap_add_ranked_reference (HsHeap *heap, HsObject source, HsReference reference)
{
  Model *model = heap->runtime_data;
  Object *holder = &g_array_index (model->objects, Object, source);
  const Edge edge = { reference, NO_EDGE };

  if (holder->first_edge == NO_EDGE)
    holder->first_edge = model->edges->len;
  else
    g_array_index (model->edges, Edge, holder->last_edge).next = model->edges->len;
  holder->last_edge = model->edges->len;
  g_array_append_val (model->edges, edge);
}

void
hs_test_heap_finish (HsHeap *heap)
{
  const Model *model = heap->runtime_data;

  g_assert_true (hs_heap_make_columns (heap, model->objects->len, NULL));
  for (HsObject i = 0; i < heap->n_objects; i++)
    {
      const Object *object = &g_array_index (model->objects, Object, i);

      hs_heap_set_object (heap, i, object->type, object->space);
      g_assert_true (hs_size_column_set (&heap->object_sizes, i, object->size, NULL));
    }
  g_assert_true (hs_heap_finish (heap, NULL, NULL));
}
