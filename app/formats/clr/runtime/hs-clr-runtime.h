#pragma once

#include "formats/clr/runtime/hs-clr-version.h"
#include "formats/process/hs-process.h"

/* The .NET runtime in a core. No symbol is looked up, since a Heap dump lacks most of them: each
 * root structure is recognized by its shape among the runtime's global variables. */
typedef struct
{
  const HsClrVersion *version;
  char *release; /* "10.0.12", or "10" where the dump says no more. */

  uint64_t data_start; /* Its global variables. */
  uint64_t data_end;
  uint64_t gc_variables; /* GcDacVars */
  uint64_t assemblies;   /* The application domain's list. */
} HsClrRuntime;

/* On failure, says what the core is instead and how to take one that can be read. */
bool hs_clr_runtime_find (HsClrRuntime *runtime, const HsProcess *process, GError **error);
void hs_clr_runtime_clear (HsClrRuntime *runtime);

/* Appends the address of each loaded Module, as uint64_t, the core library's first. */
void hs_clr_runtime_list_modules (const HsClrRuntime *runtime, const HsMemory *memory,
                                  GArray *modules);
