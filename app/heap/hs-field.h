#pragma once

#include "heap/hs-runtime.h"

/* Reads single fields and elements, whatever the runtime, without allocating. What does not exist
 * reads as HS_VALUE_NONE, and so does every field of that, so a chain of calls is checked once. */

#define HS_NO_VALUE ((HsValue){ .kind = HS_VALUE_NONE })

static inline HsValue
hs_value_of_object (HsObject object)
{
  return (HsValue){ object != HS_NO_OBJECT ? HS_VALUE_OBJECT : HS_VALUE_NONE, .object = object };
}

static inline HsObject
hs_value_object (HsValue value)
{
  return value.kind == HS_VALUE_OBJECT ? value.object : HS_NO_OBJECT;
}

/* A whole number, character or boolean; @otherwise for any other value. */
static inline int64_t
hs_value_integer (HsValue value, int64_t otherwise)
{
  const bool is_whole = value.kind == HS_VALUE_SIGNED || value.kind == HS_VALUE_UNSIGNED ||
                        value.kind == HS_VALUE_CHAR || value.kind == HS_VALUE_BOOLEAN;

  return is_whole ? value.integer : otherwise;
}

/* Searches the instance fields of @type, then those that it inherits. Returns NULL if none has the
 * name. The result serves every instance of @type and of its subclasses. */
const HsFieldHandle *hs_type_find_field (const HsHeap *heap, HsTypeId type, const char *name);

/* Takes constant time. @field is not NULL, and was found for the class of @object. */
static inline HsValue
hs_object_read_field (const HsHeap *heap, HsObject object, const HsFieldHandle *field)
{
  return heap->ops->read_field (heap, (HsValue){ HS_VALUE_OBJECT, .object = object }, field);
}

/* Follows a @path such as "table.size" from an object or struct, searching at each step. */
HsValue hs_value_field (const HsHeap *heap, HsValue holder, const char *path);

/* A static that @type itself declares. It is searched for among all of them. */
HsValue hs_type_static (const HsHeap *heap, HsTypeId type, const char *name);

/* The characters of the string or Java char[] that @value refers to, unescaped; else NULL. */
char *hs_value_text (const HsHeap *heap, HsValue value, size_t max_chars);

/* @array may be any object, or HS_NO_OBJECT. */
static inline HsValue
hs_object_element (const HsHeap *heap, HsObject array, uint64_t index)
{
  return array != HS_NO_OBJECT && heap->ops->read_element != NULL
             ? heap->ops->read_element (heap, array, index)
             : HS_NO_VALUE;
}
