#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* The type of the field in that @row of the metadata, with the generic arguments of @owner put in.
 * The runtime does not record which struct a field is, so this is the only way to its layout. */
HsClrTypeUse hs_clr_signature_field_type (HsClrTypes *types, const HsClrType *owner, uint32_t row);
