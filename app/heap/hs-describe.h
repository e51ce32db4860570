#pragma once

#include "heap/hs-object.h"

/* Objects and values in words, the same in the window and on the command line. The caller frees
 * every result, which is safe to show on one line. */

/* Comes before the name of a static field. It is a keyword of the programming languages, and so is
 * never translated. */
#define HS_STATIC "static "

/* "Order", "byte[512]", "class Shop" */
char *hs_describe_kind (const HsHeap *heap, HsObject object);

/* "\"foo\"", "402,118 entries", "42"; "" if there is nothing to say. */
char *hs_describe_preview (const HsHeap *heap, HsObject object);

/* "Order 0x7c0411a28", "HashMap, 402,118 entries", "\"foo\"" */
char *hs_describe_object (const HsHeap *heap, HsObject object);

/* "9,120,044", "true", "null", "(1, 2)", or the object described; "" for HS_VALUE_NONE. */
char *hs_describe_value (const HsHeap *heap, HsValue value);

/* "next", "static INSTANCE", "[2].key", "referent (weak)", "system class" */
char *hs_describe_reference (const HsHeap *heap, const HsReference *reference);

/* "HotSpot 17.0.15 · 12-byte header · 4-byte references" */
char *hs_describe_runtime (const HsHeap *heap);

/* The value of @fact, for people. */
char *hs_describe_fact (const HsFact *fact);

/* The label of a root that stands in for one that the dump lacks. It is not to be freed. */
const char *hs_describe_lost_root (const HsHeap *heap);
