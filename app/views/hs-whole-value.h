#pragma once

#include "heap/hs-object.h"

/* An object's value in full, where its preview only hints at it: the characters of a string, a
 * string builder or a char[]; a byte[] in hexadecimal; and a line for each item of any other array
 * or collection, as "key = value" for a map. Anything else gives its preview.
 *
 * The text ends after about @max_chars characters, and then @is_cut is set. */
char *hs_whole_value (const HsHeap *heap, HsObject object, size_t max_chars, bool *is_cut,
                      HsProgress *progress, GError **error);
