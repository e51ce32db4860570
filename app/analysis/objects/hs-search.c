/* Every string is folded to lower case and searched, on all threads. */

#include "analysis/objects/hs-search.h"

#include "base/hs-parallel.h"
#include "base/hs-units.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

/* A long string is folded and searched in pieces of this many bytes. */
#define PIECE_BYTES (1U << 16)

/* Any number of strings can share one array, so the verdict on a longer text is remembered. */
#define LONGEST_REREAD_BYTES 512U

/* Without a 0x, fewer hexadecimal digits than this are taken for text alone. */
#define FEWEST_BARE_DIGITS 6U

typedef struct
{
  const HsHeap *heap;
  HsProgress *progress;
  const GString *needle; /* Folded. */
  uint8_t *matches;      /* By object. */
  GMutex lock;
  GHashTable *verdicts; /* HsContents to whether they hold the needle. */
} Job;

/* Appends @bytes in the form in which texts are compared: lower case, in UTF-8. */
static void
append_folded (GString *out, const uint8_t *bytes, size_t size, HsEncoding encoding)
{
  const size_t unit = encoding == HS_ENCODING_UTF16_LE || encoding == HS_ENCODING_UTF16_BE ? 2 : 1;
  const size_t low = encoding == HS_ENCODING_UTF16_BE ? 1 : 0;
  size_t at = 0;

  /* Nearly all text is ASCII, which needs no decoder. */
  for (; at + unit <= size && bytes[at + low] < 0x80 && (unit == 1 || bytes[at + 1 - low] == 0);
       at += unit)
    {
      const uint8_t c = bytes[at + low];

      g_string_append_c (out, (char) (c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c));
    }
  if (at == size)
    return;

  g_autofree char *rest = hs_text_decode (bytes + at, size - at, encoding, SIZE_MAX);
  for (const char *each = rest; *each != '\0'; each = g_utf8_next_char (each))
    g_string_append_unichar (out, g_unichar_tolower (g_utf8_get_char (each)));
}

static bool
holds_needle (const Job *job, const HsContents *contents, GString *folded)
{
  /* Pieces overlap by more than the needle can take in any encoding, so none cuts every match. */
  const uint64_t overlap = 4 * job->needle->len + 8;

  for (uint64_t at = 0; at < contents->size; at += PIECE_BYTES)
    {
      g_string_truncate (folded, 0);
      append_folded (folded, contents->bytes + at, MIN (contents->size - at, PIECE_BYTES + overlap),
                     contents->encoding);
      if (memmem (folded->str, folded->len, job->needle->str, job->needle->len) != NULL)
        return true;
      if (at > 0 && !hs_progress_check (job->progress, NULL))
        break;
    }
  return false;
}

static guint
hash_contents (const void *data)
{
  const HsContents *contents = data;

  return g_direct_hash (contents->bytes) + 31 * (guint) contents->size;
}

static gboolean
are_same_contents (const void *left, const void *right)
{
  const HsContents *a = left;
  const HsContents *b = right;

  return a->bytes == b->bytes && a->size == b->size && a->encoding == b->encoding;
}

static bool
recall_or_search (Job *job, const HsContents *contents, GString *folded)
{
  void *verdict = NULL;

  if (contents->size <= LONGEST_REREAD_BYTES || contents->array == HS_NO_OBJECT)
    return holds_needle (job, contents, folded);

  g_mutex_lock (&job->lock);
  const bool is_known = g_hash_table_lookup_extended (job->verdicts, contents, NULL, &verdict);
  g_mutex_unlock (&job->lock);
  if (is_known)
    return verdict != NULL;

  const bool holds = holds_needle (job, contents, folded);
  g_mutex_lock (&job->lock);
  g_hash_table_insert (job->verdicts, g_memdup2 (contents, sizeof *contents),
                       GUINT_TO_POINTER (holds));
  g_mutex_unlock (&job->lock);
  return holds;
}

static bool
search_strings (const HsSlice *slice, void *data, GError **error)
{
  Job *job = data;
  g_autoptr (GString) folded = g_string_new (NULL);

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    {
      HsContents contents;

      if ((hs_heap_type_of (job->heap, object)->flags & HS_TYPE_STRING) &&
          hs_object_contents (job->heap, object, &contents))
        job->matches[object] = recall_or_search (job, &contents, folded);
    }
  return true;
}

static bool
mark_matches (const HsHeap *heap, const char *text, uint8_t *matches, HsProgress *progress,
              GError **error)
{
  g_autoptr (GString) needle = g_string_new (NULL);
  g_autoptr (GHashTable) verdicts =
      g_hash_table_new_full (hash_contents, are_same_contents, g_free, NULL);
  Job job = { heap, progress, needle, matches, .verdicts = verdicts };

  append_folded (needle, (const uint8_t *) text, strlen (text), HS_ENCODING_UTF8);
  hs_progress_begin (progress, _ ("Searching"), heap->n_objects);
  g_mutex_init (&job.lock);

  const bool done =
      hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, search_strings, &job, progress, error);
  g_mutex_clear (&job.lock);
  return done;
}

static bool
find_covering (const HsHeap *heap, uint64_t address, HsObject *found, HsProgress *progress,
               GError **error)
{
  uint64_t nearest = UINT64_MAX;

  if ((*found = hs_object_at (heap, address)) != HS_NO_OBJECT)
    return true;
  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      const uint64_t offset = address - hs_object_address (heap, object);

      if (offset < MIN (nearest, hs_heap_shallow (heap, object)))
        {
          *found = object;
          nearest = offset;
        }
      if (!hs_progress_step (progress, object, error))
        return false;
    }
  return true;
}

bool
hs_search_is_for_address (const char *text)
{
  uint64_t address = 0;

  text += strspn (text, " \t");
  return g_ascii_strncasecmp (text, "0x", 2) == 0 ||
         (hs_parse_address (text, &address) &&
          (strcasestr (text, "0x") != NULL || *text == '@' ||
           (strlen (text) >= FEWEST_BARE_DIGITS && strpbrk (text, "0123456789") != NULL)));
}

/* Bare digits may well be text, and then nearly any value would lie inside some object. */
static bool
find_addressed (const HsHeap *heap, const char *text, HsObject *found, HsProgress *progress,
                GError **error)
{
  uint64_t address = 0;

  *found = HS_NO_OBJECT;
  if (!hs_search_is_for_address (text) || !hs_parse_address (text, &address))
    return true;
  if (strpbrk (text, "xX@`") != NULL)
    return find_covering (heap, address, found, progress, error);
  *found = hs_object_at (heap, address);
  return true;
}

HsObjectList *
hs_search (const HsHeap *heap, const char *text, HsProgress *progress, GError **error)
{
  g_auto (HsVector) found = { 0 };
  HsObject covering = HS_NO_OBJECT;

  if (*text == '\0')
    return hs_object_list_take (&found);

  hs_autobig uint8_t *matches = hs_big_new (uint8_t, heap->n_objects, error);
  if (matches == NULL || !mark_matches (heap, text, matches, progress, error) ||
      !find_addressed (heap, text, &covering, progress, error) || !hs_heap_check_file (heap, error))
    return NULL;
  if (covering != HS_NO_OBJECT && !hs_vector_append_u32 (&found, covering, error))
    return NULL;
  for (HsObject object = 0; object < heap->n_objects; object++)
    if (matches[object] && object != covering && !hs_vector_append_u32 (&found, object, error))
      return NULL;
  return hs_object_list_take (&found);
}
