#pragma once

#include "formats/clr/metadata/hs-clr-metadata.h"
#include "formats/clr/runtime/hs-clr-runtime.h"
#include "heap/hs-heap-builder.h"

/* A loaded assembly. Its metadata, which only names need, comes from the dump or else from a file
 * of the same build; such a file is read as data, like the dump. */
typedef struct
{
  uint64_t address;
  const char *name;
  HsLoaderId loader;
  HsClrMetadata *metadata;   /* NULL if it is nowhere to be had. */
  HsMappedFile *file;        /* Where it is, unless in the dump. */
  bool is_matched_by_tables; /* The dump lacks the header that would tell the file's build. */
} HsClrModule;

typedef struct
{
  HsHeap *heap;
  const HsProcess *process;
  const HsClrVersion *version;
  const char *folder; /* Where the user keeps assemblies, or NULL. Valid while loading. */

  GPtrArray *all; /* HsClrModule, the core library first. */
  GHashTable *by_address;
} HsClrModules;

/* Reads every module that the runtime lists, and adds each to the heap as a loader. */
void hs_clr_modules_read (HsClrModules *modules, HsHeap *heap, const HsProcess *process,
                          const HsClrRuntime *runtime, const char *folder);
void hs_clr_modules_clear (HsClrModules *modules);

/* Reads the module first if the runtime did not list it. Only while loading. */
HsClrModule *hs_clr_modules_get (HsClrModules *modules, uint64_t address);

/* Tells the user where names came from, and which are missing. */
void hs_clr_modules_report (const HsClrModules *modules);
