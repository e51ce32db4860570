#pragma once

#include "formats/packed/hs-packing.h"
#include "formats/packed/hs-stream.h"

/* One layer of packing, read by libarchive. A compressed file is an archive with one entry. */
typedef struct HsArchive HsArchive;

typedef struct
{
  const char *name;  /* As the archive spells it, or NULL. Valid until the next entry. */
  HsStream *stream;  /* The caller frees it, before the next entry. NULL unless it is a file. */
  bool is_encrypted; /* Then there is no stream. */
} HsArchiveEntry;

/* @packed must outlive the result. A zip or 7z archive is read from packed->file, which must be
 * set. Never starts another program. */
HsArchive *hs_archive_new (HsStream *packed, HsPacking packing);
void hs_archive_free (HsArchive *archive);

/* Returns false after the last entry, and when the archive or the context has failed. */
bool hs_archive_next (HsArchive *archive, HsArchiveEntry *entry);

/* Whether the list of entries broke off. */
bool hs_archive_is_damaged (const HsArchive *archive);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsArchive, hs_archive_free)
