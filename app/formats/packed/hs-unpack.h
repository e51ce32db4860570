#pragma once

#include "base/hs-mapped-file.h"
#include "base/hs-progress.h"

/* Finds the files that are wanted in a compressed file or an archive, however they nest. */
typedef struct
{
  /* Is shown the start of every file that is not itself packed. */
  bool (*wants) (const uint8_t *start, size_t size, void *data);

  /* Is given each wanted file, unpacked. @name is its path in the archives, or "" outside any. */
  bool (*found) (HsMappedFile *file, const char *name, void *data, GError **error);

  /* The packing around the last @n_found files, which may be none, is cut short or damaged. */
  void (*damaged) (uint32_t n_found, void *data);

  /* An entry could not be looked at. */
  void (*encrypted) (void *data);
} HsUnpackVisitor;

/* How much of a file's start the visitor is shown, unless the file is shorter. */
#define HS_UNPACK_PEEK_BYTES 4096U

bool hs_unpack_is_packed (const uint8_t *start, size_t size);

/* The most that a file of this size may unpack to. */
uint64_t hs_unpack_limit (uint64_t packed_size);

/* Damage is no failure: the visitor gets what could be unpacked. */
bool hs_unpack (HsMappedFile *file, uint64_t limit, const HsUnpackVisitor *visitor, void *data,
                HsProgress *progress, GError **error);
