#include "heap/hs-object.h"

uint64_t
hs_object_address (const HsHeap *heap, HsObject object)
{
  return heap->ops->address (heap, object);
}

HsObject
hs_object_at (const HsHeap *heap, uint64_t address)
{
  return heap->ops->find (heap, address);
}

uint64_t
hs_object_padding (const HsHeap *heap, HsObject object)
{
  const HsType *type = hs_heap_type_of (heap, object);

  return type->flags & HS_TYPE_VARIABLE_SIZE ? heap->ops->padding (heap, object) : type->padding;
}

HsLayout *
hs_object_layout (const HsHeap *heap, HsObject object)
{
  return heap->ops->layout (heap, hs_heap_type_id (heap, object), object);
}

HsLayout *
hs_type_layout (const HsHeap *heap, HsTypeId type)
{
  return heap->ops->layout (heap, type, HS_NO_OBJECT);
}

HsTypeId
hs_object_represented_type (const HsHeap *heap, HsObject object)
{
  return heap->ops->represented_type != NULL ? heap->ops->represented_type (heap, object)
                                             : HS_NO_TYPE;
}

GArray *
hs_object_fields (const HsHeap *heap, HsObject object)
{
  const HsTypeId represented = hs_object_represented_type (heap, object);
  GArray *fields = hs_fields_new ();

  if (heap->ops->fields != NULL)
    heap->ops->fields (heap, object, fields);
  if (represented != HS_NO_TYPE && heap->ops->statics != NULL)
    heap->ops->statics (heap, represented, fields);
  return fields;
}

GArray *
hs_type_statics (const HsHeap *heap, HsTypeId type)
{
  GArray *fields = hs_fields_new ();

  if (heap->ops->statics != NULL)
    heap->ops->statics (heap, type, fields);
  return fields;
}

GArray *
hs_object_elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count)
{
  const uint64_t length = hs_object_length (heap, array);
  GArray *fields = hs_fields_new ();

  if (first < length && heap->ops->elements != NULL)
    heap->ops->elements (heap, array, first, (uint32_t) MIN (count, length - first), fields);
  return fields;
}

static bool
has_flag (const HsHeap *heap, HsObject object, HsTypeFlags flags)
{
  return (hs_heap_type_of (heap, object)->flags & flags) != 0;
}

uint64_t
hs_object_length (const HsHeap *heap, HsObject object)
{
  if (!has_flag (heap, object, HS_TYPE_ARRAY) || heap->ops->length == NULL)
    return 0;
  return heap->ops->length (heap, object);
}

bool
hs_heap_has_contents (const HsHeap *heap)
{
  return heap->ops->contents != NULL;
}

bool
hs_object_contents (const HsHeap *heap, HsObject object, HsContents *contents)
{
  *contents = (HsContents){ .array = HS_NO_OBJECT };
  return has_flag (heap, object, HS_TYPE_STRING | HS_TYPE_PRIMITIVE_ARRAY) &&
         hs_heap_has_contents (heap) && heap->ops->contents (heap, object, contents);
}

bool
hs_object_collection (const HsHeap *heap, HsObject object, HsCollection *collection)
{
  *collection = (HsCollection){ .storage = HS_NO_OBJECT, .delegate = HS_NO_OBJECT };
  return has_flag (heap, object, HS_TYPE_COLLECTION) && heap->library != NULL &&
         heap->library->collection (heap, object, collection);
}

void
hs_object_each_entry (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data)
{
  if (has_flag (heap, object, HS_TYPE_COLLECTION) && heap->library != NULL)
    heap->library->entries (heap, object, func, data);
}

typedef struct
{
  HsReferenceFunc func;
  void *data;
  bool going;
} Relay;

static bool
relay_reference (const HsReference *reference, void *data)
{
  Relay *relay = data;

  relay->going = relay->going && relay->func (reference, relay->data);
  return relay->going;
}

void
hs_object_each_reference (const HsHeap *heap, HsObject object, HsReferenceFunc func, void *data)
{
  const HsObject class_object = hs_heap_type_of (heap, object)->class_object;
  Relay relay = { func, data, true };

  heap->ops->references (heap, object, true, relay_reference, &relay);
  if (class_object != HS_NO_OBJECT)
    relay_reference (
        &(HsReference){ .target = class_object, .kind = HS_REFERENCE_RUNTIME, .name = "<class>" },
        &relay);
}

void
hs_value_each_reference (const HsHeap *heap, HsValue value, HsReferenceFunc func, void *data)
{
  if (value.kind == HS_VALUE_OBJECT)
    func (&(HsReference){ .target = value.object, .kind = HS_REFERENCE_UNNAMED }, data);
  else if (value.kind == HS_VALUE_STRUCT)
    heap->ops->struct_references (heap, value, func, data);
}

char *
hs_object_text (const HsHeap *heap, HsObject object, size_t max_chars)
{
  HsContents contents;

  if (!has_flag (heap, object, HS_TYPE_STRING) || !hs_object_contents (heap, object, &contents))
    return NULL;
  return hs_text_decode (contents.bytes, contents.size, contents.encoding, max_chars);
}

char *
hs_object_builder_text (const HsHeap *heap, HsObject object, size_t max_chars)
{
  return heap->library != NULL ? heap->library->builder_text (heap, object, max_chars) : NULL;
}

bool
hs_heap_has_lifecycles (const HsHeap *heap)
{
  return heap->library != NULL && heap->library->destroyed_as != NULL;
}

const char *
hs_object_destroyed_as (const HsHeap *heap, HsObject object)
{
  return hs_heap_has_lifecycles (heap) ? heap->library->destroyed_as (heap, object) : NULL;
}

HsObject
hs_object_queued_for_finalizer (const HsHeap *heap, HsObject record)
{
  return has_flag (heap, record, HS_TYPE_BOOKKEEPING) && heap->library != NULL
             ? heap->library->queued_for_finalizer (heap, record)
             : HS_NO_OBJECT;
}

GArray *
hs_heap_threads (const HsHeap *heap, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) threads = hs_threads_new ();

  if (heap->ops->threads != NULL && !heap->ops->threads (heap, threads, progress, error))
    return NULL;
  return hs_heap_check_file (heap, error) ? g_steal_pointer (&threads) : NULL;
}

HsTypeId
hs_heap_class_of_classes (const HsHeap *heap)
{
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsObject object = hs_heap_type (heap, type)->class_object;

      if (object != HS_NO_OBJECT && hs_object_represented_type (heap, object) == type)
        return hs_heap_type_id (heap, object);
    }
  return HS_NO_TYPE;
}
