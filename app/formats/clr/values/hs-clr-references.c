/* Lists the references of an object by reading the words that its type's GCDesc marks. Dependent
 * handles and a thread's locals are kept in sorted lists and added after them. Field names are
 * worked out only when they are asked for. */

#include "formats/clr/values/hs-clr-references.h"

#include "base/hs-bisect.h"
#include "formats/clr/types/hs-clr-fields.h"
#include "formats/clr/types/hs-clr-ranks.h"

typedef struct
{
  const HsClrDump *dump;
  const HsClrType *type;
  const HsClrRegion *region;
  GString *name; /* NULL unless names are wanted. */
  HsReferenceFunc func;
  void *data;
} Visit;

/* Most references stay within their region. */
static inline HsObject
read_target (const Visit *visit, uint64_t offset)
{
  const HsClrRegion *region = visit->region;
  const uint64_t address = G_LIKELY (offset + 8 <= region->head.size)
                               ? hs_load_le64 (region->head.bytes + offset)
                               : hs_memory_u64 (visit->dump->memory, region->start + offset);

  if (address - region->start < region->size)
    return hs_clr_region_find (region, address - region->start);
  return address != 0 ? hs_clr_object_at (&visit->dump->objects, address) : HS_NO_OBJECT;
}

static void
name_slot (const Visit *visit, uint64_t offset, HsReference *reference)
{
  g_string_truncate (visit->name, 0);
  if (reference->kind == HS_REFERENCE_ELEMENT)
    hs_clr_field_path (hs_clr_element_field (visit->type).members, offset, visit->name);
  else
    reference->owner = hs_clr_field_path (visit->type, offset - HS_CLR_FIELDS_OFFSET, visit->name);
  reference->name = visit->name->len > 0 ? visit->name->str : NULL;
}

/* Visits an object or one element of an array, at @start in the region. */
static inline bool
visit_runs (const Visit *visit, uint64_t start, HsReference reference)
{
  for (const HsClrRun *run = visit->type->runs; run < visit->type->runs + visit->type->n_runs;
       run++)
    for (uint64_t offset = run->offset, end = offset + 8ULL * run->count;
         offset < end && start + offset < visit->region->size; offset += 8)
      {
        reference.target = read_target (visit, start + offset);
        if (reference.target == HS_NO_OBJECT)
          continue;
        reference.rank = hs_clr_rank_at (visit->type, offset);
        if (visit->name != NULL)
          name_slot (visit, offset, &reference);
        if (!visit->func (&reference, visit->data))
          return false;
      }
  return true;
}

static bool
visit_elements (const Visit *visit, HsObject array, uint64_t start)
{
  const uint32_t length = hs_clr_object_length (visit->dump, array);

  start += hs_clr_elements_offset (&visit->type->table);
  for (uint32_t i = 0; i < length && start < visit->region->size;
       i++, start += visit->type->table.component_size)
    if (!visit_runs (visit, start, (HsReference){ .kind = HS_REFERENCE_ELEMENT, .index = i }))
      return false;
  return true;
}

static bool
visit_links (const Visit *visit, const HsVector *links, HsObject holder, HsReference reference)
{
  const HsClrLink *all = links->items;

  for (uint64_t i = hs_count_below (HsClrLink, all, links->length, holder, holder);
       i < links->length && all[i].holder == holder; i++)
    {
      reference.target = all[i].target;
      if (!visit->func (&reference, visit->data))
        return false;
    }
  return true;
}

static void
visit_outside (const Visit *visit, HsObject holder)
{
  static const HsReference dependent = { .kind = HS_REFERENCE_RUNTIME,
                                         .name = "<dependent handle>",
                                         .rank = HS_RANK_INCIDENTAL };
  static const HsReference local = { .kind = HS_REFERENCE_LOCAL,
                                     .strength = HS_STRENGTH_GUESSED,
                                     .name = "<local>",
                                     .rank = HS_RANK_LOCAL };

  if (visit_links (visit, &visit->dump->dependents, holder, dependent))
    visit_links (visit, &visit->dump->locals, holder, local);
}

void
hs_clr_references (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func,
                   void *data)
{
  const HsClrDump *dump = heap->runtime_data;
  const HsClrType *type = hs_clr_type_of (dump, object);

  if (type->n_runs == 0 && !type->has_outside_references)
    return;

  g_autoptr (GString) name = named ? g_string_new (NULL) : NULL;
  const Visit visit = { dump, type, hs_clr_region_of (&dump->objects, object), name, func, data };
  const uint64_t start = 8ULL * dump->objects.slots[object];
  const HsReference field = { .kind = HS_REFERENCE_FIELD, .owner = HS_NO_TYPE };
  const bool goes_on =
      type->n_runs == 0 || (hs_clr_is_array (&type->table) ? visit_elements (&visit, object, start)
                                                           : visit_runs (&visit, start, field));
  if (goes_on && type->has_outside_references)
    visit_outside (&visit, object);
}
