#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A whole file, mapped read-only. Another program can change the bytes at any time, so a reader
 * checks what it reads again, however often it has seen it before. */
typedef struct
{
  const uint8_t *data;
  uint64_t size;

  /* Differs whenever the contents may. NULL if there is no telling, as for a pipe. */
  char *fingerprint;
} HsMappedFile;

HsMappedFile *hs_mapped_file_open (const char *path, GError **error);

/* @fd stays the caller's. */
HsMappedFile *hs_mapped_file_new_for_fd (int fd, GError **error);
HsMappedFile *hs_mapped_file_new_for_bytes (GBytes *bytes);

HsMappedFile *hs_mapped_file_ref (HsMappedFile *file);
void hs_mapped_file_unref (HsMappedFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMappedFile, hs_mapped_file_unref)
