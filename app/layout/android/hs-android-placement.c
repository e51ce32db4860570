/* Places fields as Dalvik and ART do. Before Android 6 every field takes a slot of at least 4
 * bytes. From then on fields are packed, references first and then the widest, and a small field
 * may fill a gap left by alignment. The versions differ in which gap they try. */

#include "layout/android/hs-android-placement.h"

#include "base/hs-cursor.h"

#define SLOT 4U
#define WIDE_SLOT 8U

typedef struct
{
  uint64_t offset;
  uint32_t size;
} Gap;

typedef struct
{
  HsAndroidRules rules;
  uint64_t end;

  /* Aligning leaves at most 7 bytes unused in one class, so there are at most as many gaps. */
  Gap gaps[WIDE_SLOT];
  uint32_t n_gaps;
} Packer;

HsAndroidRules
hs_android_rules_for_api (uint32_t api_level)
{
  if (api_level >= 31)
    return HS_ANDROID_RULES_12;
  if (api_level >= 24)
    return HS_ANDROID_RULES_7;
  if (api_level == 23)
    return HS_ANDROID_RULES_6;
  return api_level == 22 ? HS_ANDROID_RULES_5_1 : HS_ANDROID_RULES_DALVIK;
}

uint32_t
hs_android_type_width (HsAndroidType type)
{
  static const uint8_t widths[] = {
    [HS_ANDROID_REFERENCE] = 4, [HS_ANDROID_LONG] = 8,    [HS_ANDROID_DOUBLE] = 8,
    [HS_ANDROID_INT] = 4,       [HS_ANDROID_FLOAT] = 4,   [HS_ANDROID_CHAR] = 2,
    [HS_ANDROID_SHORT] = 2,     [HS_ANDROID_BOOLEAN] = 1, [HS_ANDROID_BYTE] = 1,
  };

  return widths[type];
}

/* Records unused bytes as naturally aligned gaps of 4, 2 or 1. */
static void
add_gaps (Packer *packer, uint64_t start, uint64_t end)
{
  while (start < end)
    {
      uint32_t size = SLOT;

      while (start % size != 0 || size > end - start)
        size /= 2;
      packer->gaps[packer->n_gaps++] = (Gap){ start, size };
      start += size;
    }
}

static bool
is_tried_before (HsAndroidRules rules, const Gap *a, const Gap *b)
{
  if (a->size != b->size)
    return rules == HS_ANDROID_RULES_7 ? a->size > b->size : a->size < b->size;
  return rules == HS_ANDROID_RULES_6 ? a->offset > b->offset : a->offset < b->offset;
}

/* Returns the one gap that a field of @size tries, which may be too small, or NULL. */
static Gap *
choose_gap (Packer *packer, uint32_t size)
{
  Gap *chosen = NULL;

  for (Gap *gap = packer->gaps; gap < packer->gaps + packer->n_gaps; gap++)
    {
      if (packer->rules == HS_ANDROID_RULES_12 && gap->size < size)
        continue;
      if (chosen == NULL || is_tried_before (packer->rules, gap, chosen))
        chosen = gap;
    }
  return chosen;
}

static void
pack (Packer *packer, HsAndroidField *field)
{
  field->size = hs_android_type_width (field->type);

  const uint64_t aligned = hs_align (packer->end, field->size);
  add_gaps (packer, packer->end, aligned);
  packer->end = aligned;

  Gap *gap = field->type != HS_ANDROID_REFERENCE ? choose_gap (packer, field->size) : NULL;
  if (gap == NULL || gap->size < field->size)
    {
      field->offset = packer->end;
      packer->end += field->size;
      return;
    }

  const Gap taken = *gap;
  *gap = packer->gaps[--packer->n_gaps];
  field->offset = taken.offset;
  add_gaps (packer, taken.offset + field->size, taken.offset + taken.size);
}

static uint64_t
place_packed (HsAndroidRules rules, uint64_t start, HsAndroidField *fields, uint32_t n_fields)
{
  Packer packer = { .rules = rules, .end = start };

  for (HsAndroidType type = HS_ANDROID_REFERENCE; type <= HS_ANDROID_BYTE; type++)
    for (uint32_t i = 0; i < n_fields; i++)
      if (fields[i].type == type)
        pack (&packer, &fields[i]);
  return packer.end;
}

static uint64_t
append_slot (uint64_t end, HsAndroidField *field)
{
  field->size = MAX (hs_android_type_width (field->type), SLOT);
  field->offset = hs_align (end, field->size);
  return field->offset + field->size;
}

static HsAndroidField *
find_first_narrow (HsAndroidField *fields, uint32_t n_fields)
{
  HsAndroidField *first = NULL;

  for (uint32_t i = 0; i < n_fields; i++)
    if (fields[i].type >= HS_ANDROID_INT && (first == NULL || fields[i].type < first->type))
      first = &fields[i];
  return first;
}

static uint64_t
place_sorted_slots (uint64_t end, HsAndroidField *fields, uint32_t n_fields)
{
  HsAndroidField *filler = NULL;

  for (HsAndroidType type = HS_ANDROID_REFERENCE; type <= HS_ANDROID_BYTE; type++)
    {
      if (type == HS_ANDROID_LONG && end % WIDE_SLOT != 0 &&
          (filler = find_first_narrow (fields, n_fields)) != NULL)
        end = append_slot (end, filler);
      for (uint32_t i = 0; i < n_fields; i++)
        if (fields[i].type == type && &fields[i] != filler)
          end = append_slot (end, &fields[i]);
    }
  return end;
}

uint64_t
hs_android_place_fields (HsAndroidRules rules, uint64_t start, HsAndroidField *fields,
                         uint32_t n_fields)
{
  if (rules >= HS_ANDROID_RULES_6)
    return place_packed (rules, start, fields, n_fields);
  if (rules == HS_ANDROID_RULES_5_1)
    return place_sorted_slots (start, fields, n_fields);

  uint64_t end = start;
  for (uint32_t i = 0; i < n_fields; i++)
    end = append_slot (end, &fields[i]);
  return end;
}

uint32_t
hs_android_array_data_offset (HsAndroidVm vm, uint32_t element_width)
{
  const bool is_aligned_to_8 =
      vm == HS_ANDROID_VM_DALVIK || (vm == HS_ANDROID_VM_ART && element_width == WIDE_SLOT);

  return HS_ANDROID_ARRAY_LENGTH_END + (is_aligned_to_8 ? SLOT : 0);
}

uint32_t
hs_android_allocator_overhead (HsAndroidVm vm)
{
  return vm == HS_ANDROID_VM_ART ? 0 : HS_DALVIK_ALLOCATOR_OVERHEAD;
}

uint64_t
hs_android_room (HsAndroidVm vm, uint64_t size)
{
  return hs_align (size + hs_android_allocator_overhead (vm), HS_ANDROID_ALIGNMENT);
}
