/* Reads a dumped process's memory by address. Every read is a binary search among the ranges, so a
 * hot loop should fetch a range once and read from its bytes. */

#include "formats/process/hs-memory.h"

HsMemoryRange
hs_memory_from (const HsMemory *memory, uint64_t address)
{
  uint32_t low = 0;

  for (uint32_t high = memory->n_ranges; low < high;)
    {
      const uint32_t middle = low + (high - low) / 2;

      if (memory->ranges[middle].address + memory->ranges[middle].size <= address)
        low = middle + 1;
      else
        high = middle;
    }
  if (low == memory->n_ranges)
    return (HsMemoryRange){ .address = UINT64_MAX };

  const HsMemoryRange *range = &memory->ranges[low];
  const uint64_t skipped = address > range->address ? address - range->address : 0;
  return (HsMemoryRange){ range->address + skipped, range->size - skipped, range->bytes + skipped };
}

const uint8_t *
hs_memory_bytes (const HsMemory *memory, uint64_t address, uint64_t size)
{
  const HsMemoryRange range = hs_memory_from (memory, address);

  return range.address == address && range.size >= size ? range.bytes : NULL;
}

bool
hs_memory_read (const HsMemory *memory, uint64_t address, uint32_t size, uint64_t *number)
{
  const uint8_t *bytes = hs_memory_bytes (memory, address, size);
  uint8_t widened[8] = { 0 };

  if (bytes != NULL)
    memcpy (widened, bytes, MIN (size, sizeof widened));
  *number = hs_load_le64 (widened);
  return bytes != NULL;
}

static uint64_t
read_or_zero (const HsMemory *memory, uint64_t address, uint32_t size)
{
  uint64_t number;

  hs_memory_read (memory, address, size, &number);
  return number;
}

uint64_t
hs_memory_u64 (const HsMemory *memory, uint64_t address)
{
  return read_or_zero (memory, address, 8);
}

uint32_t
hs_memory_u32 (const HsMemory *memory, uint64_t address)
{
  return (uint32_t) read_or_zero (memory, address, 4);
}

uint16_t
hs_memory_u16 (const HsMemory *memory, uint64_t address)
{
  return (uint16_t) read_or_zero (memory, address, 2);
}

uint8_t
hs_memory_u8 (const HsMemory *memory, uint64_t address)
{
  return (uint8_t) read_or_zero (memory, address, 1);
}

char *
hs_memory_string (const HsMemory *memory, uint64_t address, size_t max_bytes)
{
  const HsMemoryRange range = hs_memory_from (memory, address);
  const char *text = (const char *) range.bytes;

  if (range.address != address || text == NULL)
    return NULL;
  return g_strndup (text, strnlen (text, MIN (range.size, max_bytes)));
}

bool
hs_memory_each_word (const HsMemory *memory, uint64_t start, uint64_t end, HsMemoryWordFunc func,
                     void *data)
{
  for (HsMemoryRange range = hs_memory_from (memory, start); range.address < end;
       range = hs_memory_from (memory, range.address + range.size))
    {
      const uint64_t size = MIN (range.size, end - range.address);

      for (uint64_t at = -range.address % 8; at + 8 <= size; at += 8)
        {
          const uint64_t word = hs_load_le64 (range.bytes + at);

          if (word != 0 && !func (range.address + at, word, data))
            return false;
        }
    }
  return true;
}
