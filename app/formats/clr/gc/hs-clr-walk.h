#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Walks the heap as the collector does, and fills the dump's types and objects and the heap's
 * columns and tallies. What cannot be walked is skipped and reported as damage. */
bool hs_clr_walk (HsClrDump *dump, HsProgress *progress, GError **error);
