/* A record's length has 32 bits, so a dumper writes only as many elements of an array as fit in
 * 4 GB, and states that many as its length. Only the address of the next object shows the rest. */

#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-parse.h"

#include <glib/gi18n.h>

#define MAX_ARRAY_OVERHEAD 512U
#define MAX_NAMED_ARRAYS 3U

/* Regions and generations start at multiples of this, and free room may lie before them. */
#define SPACE_ALIGNMENT (1U << 16)

bool
hs_hprof_is_cut (const HsHprof *dump, HsObject array)
{
  const HsHprofRecord record = hs_hprof_record (dump, array);
  const uint32_t width = hs_hprof_basic_size (record.element, dump->id_size);

  return width != 0 && record.values != NULL &&
         record.length == (UINT32_MAX - hs_hprof_head_size (record.tag, dump->id_size)) / width;
}

/* Returns 0 if the next object is too near or too far to tell anything. */
static uint64_t
find_room (const HsHprof *dump, HsObject array, uint64_t size)
{
  const uint64_t distance = hs_hprof_distance (dump, array);
  const uint64_t width = size / MAX (hs_hprof_record (dump, array).length, 1);

  return distance >= size && distance <= INT32_MAX * width + MAX_ARRAY_OVERHEAD ? distance : 0;
}

static bool
ends_a_space (const HsHprof *dump, HsObject array, uint64_t room)
{
  return (hs_hprof_address (dump, array) + room) % SPACE_ALIGNMENT == 0;
}

uint64_t
hs_hprof_uncut_size (const HsHprof *dump, HsObject array, uint64_t size)
{
  const uint64_t room = hs_hprof_is_cut (dump, array) ? find_room (dump, array, size) : 0;

  return room != 0 && !ends_a_space (dump, array, room) ? room : size;
}

static char *
describe_size (const HsHprof *dump, HsObject array)
{
  const uint64_t size = hs_heap_shallow (dump->heap, array);
  const uint64_t room = hs_hprof_distance (dump, array);
  g_autofree char *size_text = hs_format_size (size);
  g_autofree char *room_text = hs_format_size (room);

  if (room == size)
    return g_strdup_printf (_ ("Its size of %s is the distance to the next object."), size_text);
  if (find_room (dump, array, size) != 0)
    return g_strdup_printf (_ ("It counts as %s, and may take up to %s."), size_text, room_text);
  return g_strdup_printf (_ ("It counts as %s, and may take more."), size_text);
}

static void
report (const HsHprof *dump, HsObject array)
{
  const char *name = hs_heap_type_of (dump->heap, array)->simple_name;
  g_autofree char *address = hs_format_address (hs_hprof_address (dump, array));
  g_autofree char *size = describe_size (dump, array);

  if (hs_hprof_class_of (dump, array)->element == HS_HPROF_OBJECT)
    hs_heap_report_damage (dump->heap,
                           /* Translators: a class, an address, and a sentence about its size. */
                           _ ("The %s at %s was truncated at the format’s limit of 4 GB. What only "
                              "its later elements hold appears unreachable. %s"),
                           name, address, size);
  else
    hs_heap_warn (dump->heap,
                  /* Translators: a class, an address, and a sentence about its size. */
                  _ ("The %s at %s was truncated at the format’s limit of 4 GB, so its length and "
                     "its later elements are lost. %s"),
                  name, address, size);
}

void
hs_hprof_report_cut_arrays (const HsHprof *dump)
{
  HsHeap *heap = dump->heap;
  uint32_t n_cut = 0;

  for (HsObject object = 0; heap->file->size > UINT32_MAX && object < heap->n_objects; object++)
    if (G_UNLIKELY (hs_heap_shallow (heap, object) >= HS_HPROF_MIN_CUT_LENGTH) &&
        hs_hprof_is_cut (dump, object) && n_cut++ < MAX_NAMED_ARRAYS)
      report (dump, object);
  if (n_cut > MAX_NAMED_ARRAYS)
    hs_heap_warn (heap,
                  ngettext ("%u more array was truncated in the same way.",
                            "%u more arrays were truncated in the same way.",
                            n_cut - MAX_NAMED_ARRAYS),
                  n_cut - MAX_NAMED_ARRAYS);
}
