#pragma once

#include "base/hs-cursor.h"

/* An address space with holes in it: what a core holds of a process, or a file at address 0. */
typedef struct
{
  uint64_t address;
  uint64_t size;
  const uint8_t *bytes;
} HsClrRange;

typedef struct
{
  const HsClrRange *ranges; /* By address, without overlaps. */
  uint32_t n_ranges;
} HsClrMemory;

/* The bytes from @address up to the next hole. In a hole, the range after it; if there is none, an
 * empty range at the highest address. */
HsClrRange hs_clr_memory_from (const HsClrMemory *memory, uint64_t address);

/* Returns NULL unless all @size bytes are there. */
const uint8_t *hs_clr_memory_bytes (const HsClrMemory *memory, uint64_t address, uint64_t size);

/* A number of @size bytes, at most 8. False if it is in a hole. */
bool hs_clr_memory_read (const HsClrMemory *memory, uint64_t address, uint32_t size,
                         uint64_t *number);

/* These read a hole as zero, so a chain of pointers can be followed and checked once. */
uint64_t hs_clr_u64 (const HsClrMemory *memory, uint64_t address);
uint32_t hs_clr_u32 (const HsClrMemory *memory, uint64_t address);
uint16_t hs_clr_u16 (const HsClrMemory *memory, uint64_t address);
uint8_t hs_clr_u8 (const HsClrMemory *memory, uint64_t address);

/* Returns a copy of the C string at @address, cut to @max_bytes; NULL in a hole. */
char *hs_clr_memory_string (const HsClrMemory *memory, uint64_t address, size_t max_bytes);

/* Returns false to stop. */
typedef bool (*HsClrWordFunc) (uint64_t address, uint64_t word, void *data);

/* Visits the aligned, non-zero 64-bit words from @start up to @end. Returns false if stopped. */
bool hs_clr_memory_each_word (const HsClrMemory *memory, uint64_t start, uint64_t end,
                              HsClrWordFunc func, void *data);
