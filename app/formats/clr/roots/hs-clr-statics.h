#pragma once

#include "formats/clr/hs-clr-dump.h"

/* As in HsRuntimeOps. Those of each thread are left out. */
void hs_clr_statics (const HsHeap *heap, HsTypeId id, GArray *fields);

/* Handles keep the arrays of statics alive. These roots add only the name of each field. */
bool hs_clr_add_static_roots (HsClrDump *dump, GError **error);

/* The types that have thread statics, as HsClrType. */
GPtrArray *hs_clr_list_thread_static_types (const HsClrDump *dump);

/* From .NET 9 on, nothing but the native @thread holds its thread statics. */
bool hs_clr_add_thread_static_roots (HsClrDump *dump, uint64_t thread, const GPtrArray *types,
                                     GError **error);
