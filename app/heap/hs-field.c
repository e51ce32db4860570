#include "heap/hs-field.h"

#include "heap/hs-object.h"

static const HsFieldHandle *
find_field (const HsHeap *heap, HsTypeId type, const char *name, size_t length)
{
  return heap->ops->find_field != NULL ? heap->ops->find_field (heap, type, name, length) : NULL;
}

const HsFieldHandle *
hs_type_find_field (const HsHeap *heap, HsTypeId type, const char *name)
{
  return find_field (heap, type, name, strlen (name));
}

HsValue
hs_value_field (const HsHeap *heap, HsValue holder, const char *path)
{
  for (size_t length;; path += length + 1)
    {
      const HsFieldHandle *field = NULL;

      length = strcspn (path, ".");
      if (holder.kind == HS_VALUE_OBJECT)
        field = find_field (heap, hs_heap_type_id (heap, holder.object), path, length);
      else if (holder.kind == HS_VALUE_STRUCT)
        field = heap->ops->find_member (heap, holder.value_type, path, length);
      if (field == NULL)
        return HS_NO_VALUE;
      holder = heap->ops->read_field (heap, holder, field);
      if (path[length] == '\0')
        return holder;
    }
}

HsValue
hs_type_static (const HsHeap *heap, HsTypeId type, const char *name)
{
  if (type == HS_NO_TYPE)
    return HS_NO_VALUE;

  g_autoptr (GArray) statics = hs_type_statics (heap, type);
  for (guint i = 0; i < statics->len; i++)
    if (g_str_equal (g_array_index (statics, HsField, i).name, name))
      return g_array_index (statics, HsField, i).value;
  return HS_NO_VALUE;
}

char *
hs_value_text (const HsHeap *heap, HsValue value, size_t max_chars)
{
  HsContents contents;

  if (value.kind != HS_VALUE_OBJECT || !hs_object_contents (heap, value.object, &contents) ||
      !((hs_heap_type_of (heap, value.object)->flags & HS_TYPE_STRING) ||
        contents.encoding == HS_ENCODING_UTF16_BE))
    return NULL;
  return hs_text_decode (contents.bytes, contents.size, contents.encoding, max_chars);
}
