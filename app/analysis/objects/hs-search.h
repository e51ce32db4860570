#pragma once

#include "analysis/objects/hs-object-list.h"

/* Returns the strings that hold @text in any letter case, unsorted. If @text is an address, the
 * object that starts there or covers it comes first. Empty text finds nothing. */
HsObjectList *hs_search (const HsHeap *heap, const char *text, HsProgress *progress,
                         GError **error);

/* Whether @text starts as an address does, or is one as another tool writes it. */
bool hs_search_is_for_address (const char *text);
