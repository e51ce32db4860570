#pragma once

#include "base/hs-cursor.h"

/* An address space with holes in it: what a core holds of a process, or a file at address 0. */
typedef struct
{
  uint64_t address;
  uint64_t size;
  const uint8_t *bytes;
} HsMemoryRange;

typedef struct
{
  const HsMemoryRange *ranges; /* By address, without overlaps. */
  uint32_t n_ranges;
} HsMemory;

/* The bytes from @address up to the next hole. In a hole, the range after it; if there is none, an
 * empty range at the highest address. */
HsMemoryRange hs_memory_from (const HsMemory *memory, uint64_t address);

/* Returns NULL unless all @size bytes are there. */
const uint8_t *hs_memory_bytes (const HsMemory *memory, uint64_t address, uint64_t size);

/* A number of @size bytes, at most 8. False if it is in a hole. */
bool hs_memory_read (const HsMemory *memory, uint64_t address, uint32_t size, uint64_t *number);

/* These read a hole as zero, so a chain of pointers can be followed and checked once. */
uint64_t hs_memory_u64 (const HsMemory *memory, uint64_t address);
uint32_t hs_memory_u32 (const HsMemory *memory, uint64_t address);
uint16_t hs_memory_u16 (const HsMemory *memory, uint64_t address);
uint8_t hs_memory_u8 (const HsMemory *memory, uint64_t address);

/* Returns a copy of the C string at @address, cut to @max_bytes; NULL in a hole. */
char *hs_memory_string (const HsMemory *memory, uint64_t address, size_t max_bytes);

/* Returns false to stop. */
typedef bool (*HsMemoryWordFunc) (uint64_t address, uint64_t word, void *data);

/* Visits the aligned, non-zero 64-bit words from @start up to @end. Returns false if stopped. */
bool hs_memory_each_word (const HsMemory *memory, uint64_t start, uint64_t end,
                          HsMemoryWordFunc func, void *data);
