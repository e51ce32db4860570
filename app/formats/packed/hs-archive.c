/* Presents libarchive's decompressors and the entries of its archives as streams. Each use undoes
 * just one layer, so that hs-unpack.c can count the layers and limit their output. */

#include "formats/packed/hs-archive.h"

#include "base/hs-error.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>
#include <stdio.h>

#define FILE_BLOCK ((uint64_t) 256 << 10)

struct HsArchive
{
  struct archive *reader;
  HsStream *packed;
  HsPacking packing;
  uint64_t position; /* In packed->file, for the archives that seek. */
  bool has_ended;
  bool is_damaged;
};

/* The block of an entry that is being handed on. A sparse file has holes between its blocks. */
typedef struct
{
  HsArchive *archive;
  uint64_t position;
  const uint8_t *block;
  uint64_t block_position;
  size_t block_size;
  bool has_ended;
} EntryState;

static la_ssize_t
read_stream_cb (struct archive *reader, void *data, const void **block)
{
  HsArchive *archive = data;
  size_t size;

  *block = hs_stream_peek (archive->packed, 1, &size);
  hs_stream_take (archive->packed, size);
  return (la_ssize_t) size;
}

static la_ssize_t
read_file_cb (struct archive *reader, void *data, const void **block)
{
  HsArchive *archive = data;
  const HsMappedFile *file = archive->packed->file;
  const uint64_t size = MIN (file->size - archive->position, FILE_BLOCK);

  if (!hs_stream_context_check (archive->packed->context))
    return ARCHIVE_FATAL;
  hs_progress_advance (archive->packed->context->progress, size);
  *block = file->data + archive->position;
  archive->position += size;
  return (la_ssize_t) size;
}

static la_int64_t
seek_file_cb (struct archive *reader, void *data, la_int64_t offset, int whence)
{
  HsArchive *archive = data;
  const uint64_t size = archive->packed->file->size;
  const uint64_t from = whence == SEEK_END ? size : whence == SEEK_CUR ? archive->position : 0;
  const uint64_t position = from + (uint64_t) offset;

  if (position > size)
    return ARCHIVE_FATAL;
  archive->position = position;
  return (la_int64_t) position;
}

/* Adds just one decompressor, so that each layer is counted and can be cancelled. Where libarchive
 * was built without one it falls back on running a program, and warns that it will. */
static void
add_decompressor (HsArchive *archive, int code, int (*support) (struct archive *))
{
  struct archive *trial = archive_read_new ();
  const bool is_built_in = support (trial) == ARCHIVE_OK;
  HsStreamContext *context = archive->packed->context;

  archive_read_free (trial);
  archive_read_support_format_raw (archive->reader);
  if (is_built_in && archive_read_append_filter (archive->reader, code) == ARCHIVE_OK)
    return;
  archive->has_ended = true;
  if (context->error == NULL)
    g_set_error_literal (&context->error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                         _ ("This system’s libarchive cannot unpack this kind of file. Unpack it "
                            "yourself and open the dump"));
}

static void
choose_format (HsArchive *archive)
{
  switch (archive->packing)
    {
    case HS_PACKING_BZIP2:
      add_decompressor (archive, ARCHIVE_FILTER_BZIP2, archive_read_support_filter_bzip2);
      break;
    case HS_PACKING_XZ:
      add_decompressor (archive, ARCHIVE_FILTER_XZ, archive_read_support_filter_xz);
      break;
    case HS_PACKING_ZSTD:
      add_decompressor (archive, ARCHIVE_FILTER_ZSTD, archive_read_support_filter_zstd);
      break;
    case HS_PACKING_LZ4:
      add_decompressor (archive, ARCHIVE_FILTER_LZ4, archive_read_support_filter_lz4);
      break;
    case HS_PACKING_TAR:
      archive_read_support_format_tar (archive->reader);
      break;
    case HS_PACKING_ZIP:
      archive_read_support_format_zip (archive->reader);
      break;
    case HS_PACKING_7ZIP:
      archive_read_support_format_7zip (archive->reader);
      break;
    default:
      g_return_if_reached ();
    }
}

HsArchive *
hs_archive_new (HsStream *packed, HsPacking packing)
{
  HsArchive *archive = g_new0 (HsArchive, 1);
  const bool seeks = hs_packing_needs_file (packing);

  archive->reader = archive_read_new ();
  archive->packed = packed;
  archive->packing = packing;
  choose_format (archive);
  archive_read_set_callback_data (archive->reader, archive);
  archive_read_set_read_callback (archive->reader, seeks ? read_file_cb : read_stream_cb);
  if (seeks)
    archive_read_set_seek_callback (archive->reader, seek_file_cb);
  if (!archive->has_ended && archive_read_open1 (archive->reader) < ARCHIVE_WARN)
    archive->has_ended = archive->is_damaged = true;
  return archive;
}

void
hs_archive_free (HsArchive *archive)
{
  archive_read_free (archive->reader);
  g_free (archive);
}

/* A wrong checksum comes with the last block, which is kept. */
static void
fetch_block (HsStream *stream, EntryState *entry)
{
  const void *block = NULL;
  size_t size = 0;
  la_int64_t offset = 0;
  const int result = archive_read_data_block (entry->archive->reader, &block, &size, &offset);

  entry->has_ended = result != ARCHIVE_OK;
  stream->is_damaged |= result < ARCHIVE_OK;
  if (result == ARCHIVE_FATAL)
    {
      entry->archive->has_ended = entry->archive->is_damaged = true;
      return;
    }
  entry->block = block;
  entry->block_size = block != NULL ? size : 0;
  entry->block_position = MAX (entry->position, (uint64_t) MAX (offset, 0));
}

static size_t
read_entry (HsStream *stream, uint8_t *buffer, size_t size)
{
  EntryState *entry = stream->state;

  while (entry->block_size == 0 && entry->block_position == entry->position && !entry->has_ended &&
         hs_stream_context_check (stream->context))
    fetch_block (stream, entry);

  if (entry->position < entry->block_position)
    {
      size = MIN (size, entry->block_position - entry->position);
      entry->position += size;
      memset (buffer, 0, size);
      return hs_stream_count_unpacked (stream, size);
    }
  size = MIN (size, entry->block_size);
  if (size == 0)
    return 0;
  memcpy (buffer, entry->block, size);
  entry->block += size;
  entry->block_size -= size;
  entry->position = entry->block_position += size;

  /* A tar file's bytes were counted by whatever decompressed them. */
  return entry->archive->packing == HS_PACKING_TAR ? size : hs_stream_count_unpacked (stream, size);
}

static HsStream *
open_entry (HsArchive *archive)
{
  static const HsStreamSource source = { .read = read_entry, .free = g_free };
  EntryState *entry = g_new0 (EntryState, 1);

  entry->archive = archive;
  return hs_stream_new (archive->packed->context, &source, entry);
}

bool
hs_archive_next (HsArchive *archive, HsArchiveEntry *entry)
{
  HsStreamContext *context = archive->packed->context;
  struct archive_entry *header = NULL;

  *entry = (HsArchiveEntry){ 0 };
  if (archive->has_ended || !hs_stream_context_check (context))
    return false;

  const int result = archive_read_next_header (archive->reader, &header);
  if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
    {
      /* After a bad header, tar can go on to the next. A 7z archive can encrypt its list. */
      archive->has_ended = result != ARCHIVE_RETRY && result != ARCHIVE_FAILED;
      entry->is_encrypted = result == ARCHIVE_FATAL && archive->packing == HS_PACKING_7ZIP &&
                            archive_read_has_encrypted_entries (archive->reader) > 0;
      archive->is_damaged |= result != ARCHIVE_EOF && !entry->is_encrypted;
      return !archive->has_ended || entry->is_encrypted;
    }
  if (!hs_stream_context_has_room (context, (uint64_t) MAX (archive_entry_size (header), 0)))
    return false;

  /* A compressed file has no second entry, and looking for one would decompress all the first. */
  archive->has_ended = !hs_packing_is_archive (archive->packing);
  if (hs_packing_is_archive (archive->packing))
    entry->name = archive_entry_pathname (header);
  entry->is_encrypted = archive_entry_is_encrypted (header) != 0;
  if (archive_entry_filetype (header) == AE_IFREG && !entry->is_encrypted)
    entry->stream = open_entry (archive);
  return true;
}

bool
hs_archive_is_damaged (const HsArchive *archive)
{
  return archive->is_damaged;
}
