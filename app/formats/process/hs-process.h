#pragma once

#include "base/hs-big-array.h"
#include "formats/process/hs-memory.h"

/* What a dump holds of an x86-64 process: its memory, mapped files and threads. */

/* A part of a file that the process had mapped, whether or not the dump holds its bytes. */
typedef struct
{
  uint64_t start;
  uint64_t end;
  uint64_t file_offset;
  const char *path;
} HsProcessMapping;

/* Where in its file an address within @mapping is. */
static inline uint64_t
hs_process_mapping_offset (const HsProcessMapping *mapping, uint64_t address)
{
  return mapping->file_offset + (address - mapping->start);
}

#define HS_PROCESS_N_REGISTERS 27
#define HS_PROCESS_STACK_POINTER 19

typedef struct
{
  uint32_t id;
  uint64_t registers[HS_PROCESS_N_REGISTERS];
} HsProcessThread;

typedef struct
{
  HsMemory memory;
  HsVector mappings; /* HsProcessMapping, by address. */
  HsVector threads;  /* HsProcessThread, by id. */
  uint64_t file_size;
  uint64_t full_size; /* Of the file as it was meant to be. */

  HsVector ranges;
  GStringChunk *paths;
} HsProcess;

/* For the reader of a file, once it has added every range, mapping and thread. */
void hs_process_sort (HsProcess *process);

void hs_process_clear (HsProcess *process);

static inline bool
hs_process_is_cut (const HsProcess *process)
{
  return process->file_size < process->full_size;
}

/* These return NULL if there is none. */
const HsProcessMapping *hs_process_mapping_at (const HsProcess *process, uint64_t address);
const HsProcessThread *hs_process_find_thread (const HsProcess *process, uint64_t id);
