#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Spells types as C# programmers and ClrMD do, whether they come from a MethodTable or from a
 * signature. Equal types get equal names, which is how a field finds the layout of its struct. */

#define HS_CLR_MAX_ARGUMENTS 64U

/* @definition is as in the metadata, "Outer`1+Inner`1"; the name is "Outer<A>+Inner<B>". */
HsClrTypeUse hs_clr_name_type (HsClrTypes *types, const char *definition, bool is_value,
                               const HsClrTypeUse *arguments, uint32_t n_arguments);

/* A @rank of 0 stands for a vector. */
HsClrTypeUse hs_clr_name_array (HsClrTypes *types, HsClrTypeUse element, uint32_t rank);

/* For HS_CLR_POINTER, HS_CLR_BY_REFERENCE and HS_CLR_FUNCTION_POINTER, which has no @target. */
HsClrTypeUse hs_clr_name_pointer (HsClrTypes *types, HsClrKind kind, HsClrTypeUse target);

/* "System.Int32"; NULL for a kind that is not one type. */
const char *hs_clr_kind_name (HsClrKind kind);
