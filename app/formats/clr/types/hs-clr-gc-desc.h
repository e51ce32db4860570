#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Fills the runs of @type from its GCDesc, by which the collector itself finds the references in an
 * instance. Returns false, leaving it without any, if that makes no sense. */
bool hs_clr_gc_desc_read (HsClrTypes *types, HsClrType *type);
