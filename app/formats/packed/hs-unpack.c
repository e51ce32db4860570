/* Finds the dumps in a compressed file or an archive. It recognizes each layer by its first bytes
 * and descends into it, in one pass. Only a dump, or an inner archive that needs seeking, is
 * written to disk. */

#include "formats/packed/hs-unpack.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-units.h"
#include "formats/packed/hs-archive.h"
#include "formats/packed/hs-gzip.h"
#include "formats/packed/hs-spool.h"

#include <glib/gi18n.h>

/* Enough to tell entries apart in a list. */
#define LONGEST_NAME 512

typedef struct
{
  HsStreamContext context;
  const HsUnpackVisitor *visitor;
  void *data;
  uint32_t n_entries;
  uint32_t n_found;
} Walk;

/* The functions below recurse once for each layer of packing, up to HS_MAX_PACKING_DEPTH. */
static void visit (Walk *walk, HsStream *stream, const char *name, uint32_t depth);

static void
refuse_past (Walk *walk, uint32_t limit, bool is_depth)
{
  g_autofree char *number = hs_format_count (limit);

  if (walk->context.error == NULL)
    g_set_error (&walk->context.error, HS_ERROR, HS_ERROR_LIMIT,
                 is_depth ? _ ("It is packed more times over than the limit of %s. Unpack it "
                               "yourself and open the dump")
                          : _ ("The archive has more entries than the limit of %s. Unpack it "
                               "yourself and open the dump"),
                 number);
}

static char *
join_names (const char *outer, const char *inner)
{
  g_autofree char *start = g_strndup (inner != NULL ? inner : "", LONGEST_NAME);
  g_autofree char *shown = g_filename_display_name (start);

  return g_strconcat (outer, *outer != '\0' && *shown != '\0' ? "/" : "", shown, NULL);
}

/* Returns whether the archive is damaged. */
static bool
visit_archive (Walk *walk, HsStream *stream, HsPacking packing, const char *name, uint32_t depth)
{
  g_autoptr (HsArchive) archive = hs_archive_new (stream, packing);
  HsArchiveEntry entry;

  while (hs_archive_next (archive, &entry))
    {
      g_autoptr (HsStream) contents = entry.stream;
      g_autofree char *inner_name = join_names (name, entry.name);

      if (++walk->n_entries > HS_MAX_ARCHIVE_ENTRIES)
        refuse_past (walk, HS_MAX_ARCHIVE_ENTRIES, false);
      else if (entry.is_encrypted)
        walk->visitor->encrypted (walk->data);
      else if (contents != NULL)
        visit (walk, contents, inner_name, depth + 1);
    }
  return hs_archive_is_damaged (archive);
}

static bool
visit_packed (Walk *walk, HsStream *stream, HsPacking packing, const char *name, uint32_t depth)
{
  if (packing == HS_PACKING_GZIP)
    {
      g_autoptr (HsStream) contents = hs_gzip_stream_new (stream);

      visit (walk, contents, name, depth + 1);
      return false;
    }
  if (!hs_packing_needs_file (packing) || stream->file != NULL)
    return visit_archive (walk, stream, packing, name, depth);

  g_autoptr (HsMappedFile) file = hs_spool_stream (stream);
  if (file == NULL)
    return false;

  g_autoptr (HsStream) whole = hs_stream_new_for_file (&walk->context, file, false);
  return visit_archive (walk, whole, packing, name, depth);
}

static void
hand_over (Walk *walk, HsStream *stream, const char *name)
{
  g_autoptr (HsMappedFile) file = hs_spool_stream (stream);

  if (file != NULL && walk->visitor->found (file, name, walk->data, &walk->context.error))
    walk->n_found++;
}

static void
visit (Walk *walk, HsStream *stream, const char *name, uint32_t depth)
{
  const uint32_t n_before = walk->n_found;
  bool is_damaged = false;
  size_t size;
  const uint8_t *start = hs_stream_peek (stream, HS_UNPACK_PEEK_BYTES, &size);
  const HsPacking packing = hs_packing_detect (start, size);

  if (packing != HS_PACKING_NONE && depth == HS_MAX_PACKING_DEPTH)
    refuse_past (walk, HS_MAX_PACKING_DEPTH, true);
  else if (packing != HS_PACKING_NONE)
    is_damaged = visit_packed (walk, stream, packing, name, depth);
  else if (walk->visitor->wants (start, MIN (size, HS_UNPACK_PEEK_BYTES), walk->data))
    hand_over (walk, stream, name);

  if (walk->n_found > n_before && stream->file == NULL)
    hs_stream_drain (stream);
  if (is_damaged || stream->is_damaged)
    walk->visitor->damaged (walk->n_found - n_before, walk->data);
}

bool
hs_unpack_is_packed (const uint8_t *start, size_t size)
{
  return hs_packing_detect (start, size) != HS_PACKING_NONE;
}

uint64_t
hs_unpack_limit (uint64_t packed_size)
{
  const uint64_t limit =
      HS_MAX_UNPACKED_BASE + HS_MAX_UNPACKED_RATIO * MIN (packed_size, HS_MAX_UNPACKED_BYTES);

  return MIN (limit, HS_MAX_UNPACKED_BYTES);
}

bool
hs_unpack (HsMappedFile *file, uint64_t limit, const HsUnpackVisitor *visitor, void *data,
           HsProgress *progress, GError **error)
{
  Walk walk = { { .progress = progress, .limit = limit }, visitor, data, 0, 0 };
  g_autoptr (HsStream) stream = hs_stream_new_for_file (&walk.context, file, true);

  hs_progress_begin (progress, _ ("Unpacking"), file->size);
  visit (&walk, stream, "", 0);
  if (walk.context.error == NULL)
    return true;
  g_propagate_error (error, walk.context.error);
  return false;
}
