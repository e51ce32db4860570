#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A whole file, mapped read-only. Another program can change the bytes at any time, so a reader
 * checks what it reads again, however often it has seen it before. Bytes that are cut off while
 * the file is open read as zeroes. */
typedef struct
{
  const uint8_t *data;
  uint64_t size;

  /* Differs whenever the contents may. NULL if there is no telling, as for a pipe. */
  char *fingerprint;

  /* Where an unpacked file came from, for whoever unpacked it; else NULL. */
  void *origin;
  GDestroyNotify free_origin;
} HsMappedFile;

/* Keeps no file descriptor, so any number may be open. */
HsMappedFile *hs_mapped_file_open (const char *path, GError **error);

/* Keeps a copy of @fd, which stays the caller's. */
HsMappedFile *hs_mapped_file_new_for_fd (int fd, GError **error);
HsMappedFile *hs_mapped_file_new_for_bytes (GBytes *bytes);

/* Returns @size bytes from @position, which must be within the file: in @buffer if it can, else in
 * the mapping. For one pass over a large file, copying is cheaper than mapping every page. */
const uint8_t *hs_mapped_file_peek (const HsMappedFile *file, uint64_t position, size_t size,
                                    uint8_t *buffer);

/* Whether the bytes may differ from those that were there when it was opened: part of it could not
 * be read or, if it was made from a descriptor, it was written to. A file that is deleted, or
 * replaced by another, keeps its bytes. Costs one system call. */
bool hs_mapped_file_has_changed (const HsMappedFile *file);

HsMappedFile *hs_mapped_file_ref (HsMappedFile *file);
void hs_mapped_file_unref (HsMappedFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMappedFile, hs_mapped_file_unref)
