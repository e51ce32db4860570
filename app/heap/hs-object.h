#pragma once

#include "heap/hs-runtime.h"

/* Questions about one object or class, whatever the runtime. The caller frees every result, and
 * all text is safe to show on one line. */

uint64_t hs_object_address (const HsHeap *heap, HsObject object);

/* Returns HS_NO_OBJECT if none starts at @address. */
HsObject hs_object_at (const HsHeap *heap, uint64_t address);

uint64_t hs_object_padding (const HsHeap *heap, HsObject object);
HsLayout *hs_object_layout (const HsHeap *heap, HsObject object);
HsLayout *hs_type_layout (const HsHeap *heap, HsTypeId type);

/* The type that a Class object stands for, else HS_NO_TYPE. */
HsTypeId hs_object_represented_type (const HsHeap *heap, HsObject object);

/* The type of the Class objects, or HS_NO_TYPE if there are none. */
HsTypeId hs_heap_class_of_classes (const HsHeap *heap);

/* Arrays of HsField. A Class object's fields end with the statics of its class. */
GArray *hs_object_fields (const HsHeap *heap, HsObject object);
GArray *hs_type_statics (const HsHeap *heap, HsTypeId type);
GArray *hs_object_elements (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count);

/* 0 unless @object is an array whose length the dump holds. */
uint64_t hs_object_length (const HsHeap *heap, HsObject object);

/* Whether the dump holds the bytes of strings and arrays at all. */
bool hs_heap_has_contents (const HsHeap *heap);

bool hs_object_contents (const HsHeap *heap, HsObject object, HsContents *contents);
bool hs_object_collection (const HsHeap *heap, HsObject object, HsCollection *collection);

/* Does nothing unless hs_object_collection () succeeds. */
void hs_object_each_entry (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);

/* With names, and with the reference to its class. */
void hs_object_each_reference (const HsHeap *heap, HsObject object, HsReferenceFunc func,
                               void *data);

/* The object that @value is, without a name, or those that the members of a struct refer to. */
void hs_value_each_reference (const HsHeap *heap, HsValue value, HsReferenceFunc func, void *data);

/* A string's characters, unescaped; NULL for anything else. */
char *hs_object_text (const HsHeap *heap, HsObject object, size_t max_chars);

/* Likewise for a string builder. */
char *hs_object_builder_text (const HsHeap *heap, HsObject object, size_t max_chars);

/* Whether any object has a lifecycle, and what this one is if it is destroyed, as in HsLibraryOps.
 * The text is not to be freed. */
bool hs_heap_has_lifecycles (const HsHeap *heap);
const char *hs_object_destroyed_as (const HsHeap *heap, HsObject object);

/* As in HsLibraryOps, but for any object. */
HsObject hs_object_queued_for_finalizer (const HsHeap *heap, HsObject record);

/* An array of HsThread; empty if the dump has none. */
GArray *hs_heap_threads (const HsHeap *heap, HsProgress *progress, GError **error);
