#pragma once

#include "base/hs-mapped-file.h"
#include "formats/process/hs-process.h"

/* Whether a file that starts like this is an ELF core, of any architecture. */
bool hs_elf_core_probe (const uint8_t *start, size_t size);

/* @file has passed the probe. @process starts as all zeroes, and is to be cleared even after a
 * failure. */
bool hs_elf_core_read (HsProcess *process, const HsMappedFile *file, GError **error);

/* Where the writable segments of the ELF module loaded at @base begin and end, .bss included. */
bool hs_elf_module_data (const HsProcess *process, uint64_t base, uint64_t *start, uint64_t *end);
