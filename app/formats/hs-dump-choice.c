/* Picks one dump from a packed file. Dumps are numbered across all the entries, and one entry can
 * hold several. The whole file is unpacked once; if more than one entry is a dump, each HPROF entry
 * is also read to count its dumps. */

#include "formats/hs-dump-choice.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-units.h"
#include "formats/hs-formats.h"
#include "formats/hs-refusal.h"
#include "formats/packed/hs-unpack.h"

#include <glib/gi18n.h>

G_STATIC_ASSERT (HS_UNPACK_PEEK_BYTES >= HS_FORMAT_PROBE_BYTES);

/* Stays with the unpacked file, so that reading it again gives the same heap. */
typedef struct
{
  char *entry_name;
  GPtrArray *dump_names; /* Empty if no other entry is a dump. */
  uint32_t first_index;
  bool is_damaged;
} Origin;

typedef struct
{
  uint32_t wanted;
  HsProgress *progress;
  Origin *origin;
  HsMappedFile *chosen;
  uint32_t chosen_entry;
  GByteArray *damaged; /* A flag for each entry that is a dump. */

  /* Counting an entry's dumps means reading it, so the first waits until there is a second. */
  HsMappedFile *first;
  char *first_name;

  const char *refusal; /* Of the first entry that has one. */
  bool has_damage;
  bool has_encrypted;
} Choice;

static void
free_origin (void *data)
{
  Origin *origin = data;

  g_free (origin->entry_name);
  g_ptr_array_unref (origin->dump_names);
  g_free (origin);
}

static void
clear_choice (Choice *choice)
{
  g_clear_pointer (&choice->origin, free_origin);
  g_clear_pointer (&choice->chosen, hs_mapped_file_unref);
  g_clear_pointer (&choice->first, hs_mapped_file_unref);
  g_free (choice->first_name);
  g_byte_array_unref (choice->damaged);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Choice, clear_choice)

/* Returns a name for each dump in the file, or none if it has just one. A failure is left for
 * when that dump is asked for. */
static GPtrArray *
list_dumps (HsMappedFile *file, HsProgress *progress)
{
  const HsFormat *format = hs_format_find (file->data, file->size);
  g_autoptr (HsHeap) heap = hs_heap_new (file, "");

  if (format != NULL && format->may_hold_several)
    format->read (heap, &(HsOpenOptions){ 0 }, progress, NULL);
  if (heap->dump_names->len < 2)
    g_ptr_array_set_size (heap->dump_names, 0);
  return g_ptr_array_ref (heap->dump_names);
}

static void
choose (Choice *choice, HsMappedFile *file, const char *name, uint32_t entry)
{
  choice->origin->entry_name = g_strdup (name);
  choice->chosen = hs_mapped_file_ref (file);
  choice->chosen_entry = entry;
}

static bool
add_entry (Choice *choice, HsMappedFile *file, const char *name, uint32_t entry, GError **error)
{
  GPtrArray *names = choice->origin->dump_names;
  const uint32_t first_index = names->len;
  g_autoptr (GPtrArray) inner = list_dumps (file, choice->progress);
  g_autofree char *shown =
      *name != '\0' ? hs_text_escape (name) : g_strdup_printf (_ ("Dump %u"), entry + 1);

  for (guint i = 0; i < inner->len; i++)
    g_ptr_array_add (names, g_strdup_printf ("%s · %s", shown, (const char *) inner->pdata[i]));
  if (inner->len == 0)
    g_ptr_array_add (names, g_strdup (shown));
  if (choice->wanted >= first_index && choice->wanted < names->len)
    {
      choose (choice, file, name, entry);
      choice->origin->first_index = first_index;
    }
  return hs_heap_check_dump_count (names->len, error);
}

static bool
wants_cb (const uint8_t *start, size_t size, void *data)
{
  Choice *choice = data;
  const char *refusal = hs_refusal_find (start, size);

  if (choice->refusal == NULL)
    choice->refusal = refusal;
  return refusal == NULL && hs_format_find (start, size) != NULL;
}

static bool
found_cb (HsMappedFile *file, const char *name, void *data, GError **error)
{
  Choice *choice = data;
  const uint32_t entry = choice->damaged->len;
  g_autoptr (HsMappedFile) first = g_steal_pointer (&choice->first);

  g_byte_array_append (choice->damaged, &(uint8_t){ false }, 1);
  if (entry == 0)
    {
      choice->first = hs_mapped_file_ref (file);
      choice->first_name = g_strdup (name);
      return true;
    }
  return (first == NULL || add_entry (choice, first, choice->first_name, 0, error)) &&
         add_entry (choice, file, name, entry, error);
}

static void
damaged_cb (uint32_t n_found, void *data)
{
  Choice *choice = data;

  choice->has_damage = true;
  for (uint32_t i = choice->damaged->len - n_found; i < choice->damaged->len; i++)
    choice->damaged->data[i] = true;
}

static void
encrypted_cb (void *data)
{
  ((Choice *) data)->has_encrypted = true;
}

static void
explain_no_dump (const Choice *choice, GError **error)
{
  if (choice->has_encrypted)
    g_set_error_literal (
        error, HS_ERROR, HS_ERROR_UNSUPPORTED,
        _ ("This is an encrypted archive. Unpack it with its password, and open the dump"));
  else if (choice->has_damage)
    g_set_error_literal (error, HS_ERROR, HS_ERROR_MALFORMED,
                         _ ("The packed file is cut short or damaged, and no dump could be "
                            "unpacked from it. Copy or download it again"));
  else if (choice->refusal != NULL)
    /* Translators: the sentences that follow say what kind of file was found. */
    g_set_error (error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
                 _ ("No heap dump is packed in it, but another kind of file. %s"), choice->refusal);
  else
    g_set_error_literal (error, HS_ERROR, HS_ERROR_NOT_A_DUMP,
                         _ ("This is a compressed file or an archive, and no heap dump is packed "
                            "in it. Open an HPROF file, a .NET process dump or a .gcdump file"));
}

void
hs_dump_choice_set_missing (GError **error, uint32_t n_dumps)
{
  g_set_error (error, HS_ERROR, HS_ERROR_NOT_FOUND,
               ngettext ("The file holds only %u dump", "The file holds only %u dumps", n_dumps),
               n_dumps);
}

HsMappedFile *
hs_dump_choice_unpack (HsMappedFile *packed, uint32_t dump_index, HsProgress *progress,
                       GError **error)
{
  static const HsUnpackVisitor visitor = {
    .wants = wants_cb, .found = found_cb, .damaged = damaged_cb, .encrypted = encrypted_cb
  };
  g_autoptr (HsProgress) quiet = hs_progress_new_silent (progress);
  g_auto (Choice) choice = { .wanted = dump_index,
                             .progress = quiet,
                             .origin = g_new0 (Origin, 1),
                             .damaged = g_byte_array_new () };

  choice.origin->dump_names = g_ptr_array_new_with_free_func (g_free);
  if (!hs_unpack (packed, hs_unpack_limit (packed->size), &visitor, &choice, progress, error) ||
      !hs_progress_check (progress, error))
    return NULL;
  if (choice.first != NULL)
    choose (&choice, choice.first, choice.first_name, 0);
  if (choice.chosen == NULL)
    {
      if (choice.damaged->len == 0)
        explain_no_dump (&choice, error);
      else
        hs_dump_choice_set_missing (error, choice.origin->dump_names->len);
      return NULL;
    }

  const bool has_changed = hs_mapped_file_has_changed (packed);
  choice.origin->is_damaged = choice.damaged->data[choice.chosen_entry] || has_changed;
  choice.chosen->origin = g_steal_pointer (&choice.origin);
  choice.chosen->free_origin = free_origin;
  if (packed->fingerprint != NULL && !has_changed)
    choice.chosen->fingerprint =
        g_strdup_printf ("%s#%u", packed->fingerprint, choice.chosen_entry);
  return g_steal_pointer (&choice.chosen);
}

uint32_t
hs_dump_choice_first_index (const HsMappedFile *file)
{
  return file->origin != NULL ? ((const Origin *) file->origin)->first_index : 0;
}

void
hs_dump_choice_describe (HsHeap *heap)
{
  const Origin *origin = heap->file->origin;

  if (origin == NULL)
    return;
  if (*origin->entry_name != '\0')
    hs_heap_add_fact (heap, "archive_entry", _ ("In the archive"), origin->entry_name);
  if (origin->dump_names->len > 0)
    {
      g_ptr_array_set_size (heap->dump_names, 0);
      for (guint i = 0; i < origin->dump_names->len; i++)
        g_ptr_array_add (heap->dump_names, g_strdup (origin->dump_names->pdata[i]));
      heap->dump_index += origin->first_index;
    }
  if (origin->is_damaged)
    {
      g_autofree char *size = hs_format_size (heap->file->size);

      hs_heap_report_damage (heap,
                             _ ("The packed file is cut short or damaged. %s of the dump could be "
                                "unpacked, and any figure may be too low or wrong."),
                             size);
    }
}
