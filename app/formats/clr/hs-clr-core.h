#pragma once

#include "base/hs-big-array.h"
#include "base/hs-mapped-file.h"
#include "formats/clr/hs-clr-memory.h"

/* An x86-64 ELF core file. Nothing here is particular to .NET. */

/* A part of a file that the process had mapped, whether or not the core holds its bytes. */
typedef struct
{
  uint64_t start;
  uint64_t end;
  uint64_t file_offset;
  const char *path;
} HsClrMapping;

/* Where in its file an address within @mapping is. */
static inline uint64_t
hs_clr_mapping_offset (const HsClrMapping *mapping, uint64_t address)
{
  return mapping->file_offset + (address - mapping->start);
}

#define HS_CLR_N_REGISTERS 27
#define HS_CLR_STACK_POINTER 19

typedef struct
{
  uint32_t id;
  uint64_t registers[HS_CLR_N_REGISTERS];
} HsClrOsThread;

typedef struct
{
  HsClrMemory memory;
  HsVector mappings; /* HsClrMapping, by address. */
  HsVector threads;  /* HsClrOsThread, by id. */
  uint64_t file_size;
  uint64_t full_size; /* Of the file as it was meant to be. */

  HsVector ranges;
  GStringChunk *paths;
} HsClrCore;

/* Whether a file that starts like this is an ELF core, of any architecture. */
bool hs_clr_core_probe (const uint8_t *start, size_t size);

/* @file has passed the probe. @core starts as all zeroes, and is to be cleared even after a
 * failure. */
bool hs_clr_core_read (HsClrCore *core, const HsMappedFile *file, GError **error);
void hs_clr_core_clear (HsClrCore *core);

static inline bool
hs_clr_core_is_cut (const HsClrCore *core)
{
  return core->file_size < core->full_size;
}

/* These return NULL if there is none. */
const HsClrMapping *hs_clr_core_mapping_at (const HsClrCore *core, uint64_t address);
const HsClrOsThread *hs_clr_core_find_thread (const HsClrCore *core, uint64_t id);

/* Where the writable segments of the ELF module loaded at @base begin and end, .bss included. */
bool hs_clr_core_module_data (const HsClrCore *core, uint64_t base, uint64_t *start, uint64_t *end);
