/* Lists the references of one object. The plan of its class (hs-hprof-plans.c) says where the ids
 * are in its record, and each id costs one lookup in the address index. A thread's locals and the
 * references that the dump omits come from sorted lists. */

#include "base/hs-bisect.h"
#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-parse.h"

typedef struct
{
  const HsHprof *dump;
  HsObject source;
  HsReferenceFunc func;
  void *data;
  bool has_expanded; /* It has gone through a synthetic array. */
  uint64_t n_dangling;
} Visit;

/* Each function returns false once the caller has asked to stop. */

HS_HPROF_INLINE bool
visit_elements (Visit *visit, const uint8_t *elements, uint32_t length, HsReference reference,
                uint32_t id_size)
{
  const HsAddressIndex *index = &visit->dump->tables->index;

  for (uint64_t i = 0; i < length; i++)
    {
      const uint64_t id = hs_hprof_load_id (elements + i * id_size, id_size);

      if (id == 0)
        continue;
      reference.target = hs_address_index_find (index, id);
      if (reference.kind == HS_REFERENCE_ELEMENT)
        reference.index = i;
      if (G_UNLIKELY (reference.target == HS_NO_OBJECT))
        visit->n_dangling++;
      else if (!visit->func (&reference, visit->data))
        return false;
    }
  return true;
}

/* Only its owner has the elements of a synthetic array as references of its own, and only
 * once, so that no element is visited twice however many fields hold the array. */
static bool
visit_synthetic (Visit *visit, uint64_t id, HsReference reference)
{
  const HsHprof *dump = visit->dump;
  const HsObject array = hs_hprof_find_record (dump, id);

  visit->n_dangling += array == HS_NO_OBJECT && id != 0;
  if (array == HS_NO_OBJECT || visit->has_expanded ||
      hs_hprof_class_of (dump, array)->element != HS_HPROF_OBJECT ||
      dump->tables->owner_ids[array - dump->heap->n_objects] !=
          hs_hprof_address (dump, visit->source))
    return true;

  const HsHprofRecord record = hs_hprof_record (dump, array);
  visit->has_expanded = true;
  return visit_elements (visit, record.values, record.length, reference, dump->id_size);
}

HS_HPROF_INLINE bool
visit_id (Visit *visit, uint64_t id, HsReference reference)
{
  reference.target = hs_address_index_find (&visit->dump->tables->index, id);
  if (G_LIKELY (reference.target != HS_NO_OBJECT))
    return visit->func (&reference, visit->data);
  return visit_synthetic (visit, id, reference);
}

static bool
visit_undeclared (Visit *visit, uint64_t id, const char *name)
{
  return visit_id (visit, id, (HsReference){ .kind = HS_REFERENCE_RUNTIME, .name = name });
}

/* Where a class record is missing, whatever reads as an object's id is taken for a reference. */
static bool
guess_references (Visit *visit, const uint8_t *values, uint64_t from, uint64_t length)
{
  const uint32_t id_size = visit->dump->id_size;

  for (uint64_t offset = from; offset + id_size <= length; offset++)
    {
      const HsReference reference = { .target = hs_hprof_find (
                                          visit->dump, hs_hprof_load_id (values + offset, id_size)),
                                      .kind = HS_REFERENCE_UNNAMED,
                                      .strength = HS_STRENGTH_GUESSED,
                                      .name = "<unknown field>" };

      if (reference.target != HS_NO_OBJECT && !visit->func (&reference, visit->data))
        return false;
    }
  return true;
}

HS_HPROF_INLINE bool
visit_fields (Visit *visit, const HsHprofPlan *own, const uint8_t *values, uint32_t length,
              uint32_t id_size)
{
  const HsHprofTables *tables = visit->dump->tables;
  const HsHprofSlot *slots = tables->slots.items;
  const uint64_t values_size = own->values_size;

  for (const HsHprofPlan *plan = own;; plan = &tables->plans[plan->next])
    {
      for (uint32_t i = plan->first_slot; i < plan->end_slot; i++)
        {
          const uint64_t offset = values_size - slots[i].offset_from_end;

          if (G_UNLIKELY (offset + id_size > length))
            return true;

          const uint64_t id = hs_hprof_load_id (values + offset, id_size);
          if (id != 0 && !visit_id (visit, id,
                                    (HsReference){ .kind = HS_REFERENCE_FIELD,
                                                   .strength = slots[i].strength,
                                                   .rank = slots[i].rank,
                                                   .name = slots[i].field->shown_name,
                                                   .owner = slots[i].field->owner }))
            return false;
        }
      if (plan->next == HS_NO_TYPE)
        break;
    }
  return G_LIKELY (!(own->flags & HS_HPROF_PLAN_GUESS)) ||
         guess_references (visit, values, values_size - own->unknown_size, length);
}

static bool
visit_static (Visit *visit, const HsHprofField *field)
{
  HsCursor cursor = hs_hprof_cursor (visit->dump, field->position);
  const uint64_t id = hs_hprof_take_id (&cursor, visit->dump->id_size);

  if (field->flags & HS_HPROF_FIELD_SYNTHETIC)
    return visit_undeclared (visit, id, field->shown_name);
  return visit_id (visit, id,
                   (HsReference){ .kind = HS_REFERENCE_STATIC,
                                  .name = field->shown_name,
                                  .owner = field->owner });
}

static bool
visit_class (Visit *visit)
{
  const HsTypeId type = hs_hprof_represented_class (visit->dump, visit->source);

  if (type == HS_NO_TYPE)
    return true;

  const HsHprofClass *klass = &visit->dump->classes[type];
  for (uint32_t i = 0; i < klass->n_statics; i++)
    if (klass->statics[i].basic == HS_HPROF_OBJECT &&
        !(klass->statics[i].flags & HS_HPROF_FIELD_HEADER) &&
        !visit_static (visit, &klass->statics[i]))
      return false;
  return visit_undeclared (visit, klass->super_id, "<superclass>") &&
         visit_undeclared (visit, klass->loader_id, "<class loader>") &&
         visit_undeclared (visit, klass->signers_id, "<signers>") &&
         visit_undeclared (visit, klass->domain_id, "<protection domain>");
}

static const char *
local_name (const HsHprofLocal *local)
{
  switch (local->tag)
    {
    case HS_HPROF_ROOT_JAVA_FRAME:
      return "<local>";
    case HS_HPROF_ROOT_JNI_LOCAL:
      return "<JNI local>";
    default:
      return "<native stack>";
    }
}

static bool
visit_locals (Visit *visit)
{
  const HsVector *locals = &visit->dump->tables->locals;
  const HsHprofLocal *items = locals->items;
  const uint64_t first =
      hs_count_below (HsHprofLocal, items, locals->length, thread, visit->source);

  for (uint64_t i = first; i < locals->length && items[i].thread == visit->source; i++)
    {
      const HsReference reference = { .target = items[i].target,
                                      .kind = HS_REFERENCE_LOCAL,
                                      .rank =
                                          items[i].is_borrowed ? HS_RANK_BORROWED : HS_RANK_LOCAL,
                                      .name = local_name (&items[i]) };

      if (!visit->func (&reference, visit->data))
        return false;
    }
  return true;
}

static void
visit_restored (Visit *visit)
{
  const HsVector *restored = &visit->dump->tables->restored;
  const HsHprofRestored *items = restored->items;
  const uint64_t first =
      hs_count_below (HsHprofRestored, items, restored->length, source, visit->source);

  for (uint64_t i = first; i < restored->length && items[i].source == visit->source; i++)
    {
      const HsReference reference = { .target = items[i].target,
                                      .kind = HS_REFERENCE_RUNTIME,
                                      .strength = HS_STRENGTH_GUESSED,
                                      .name = items[i].name };

      if (!visit->func (&reference, visit->data))
        break;
    }
}

HS_HPROF_INLINE bool
visit_record (Visit *visit, const HsHprofPlan *plan, uint32_t id_size)
{
  const uint64_t position = hs_hprof_position (visit->dump, visit->source);
  HsCursor cursor = hs_hprof_cursor (visit->dump, position);
  const uint8_t *values = cursor.data + position + hs_hprof_head_size (HS_HPROF_INSTANCE, id_size);
  HsHprofParsed parsed;

  if (G_UNLIKELY (cursor.data[position] == HS_HPROF_CLASS_DUMP))
    return visit_class (visit);
  if (G_UNLIKELY (!hs_hprof_parse (&cursor, id_size, &parsed)))
    return true;
  if (parsed.tag == HS_HPROF_INSTANCE)
    return visit_fields (visit, plan, values, parsed.length, id_size);
  return parsed.tag != HS_HPROF_OBJECT_ARRAY ||
         visit_elements (visit, values, parsed.length,
                         (HsReference){ .kind = HS_REFERENCE_ELEMENT }, id_size);
}

static bool
borrow_parts (const HsReference *reference, void *data)
{
  const Visit *visit = data;
  HsReference own = *reference;

  if (hs_heap_type_of (visit->dump->heap, own.target)->flags & HS_TYPE_COLLECTION_PART)
    own.rank = HS_RANK_BORROWED;
  return visit->func (&own, visit->data);
}

static bool
visit_iterator (Visit *visit, const HsHprofPlan *plan)
{
  Visit inner = { visit->dump, visit->source, borrow_parts, .data = visit };

  return visit_record (&inner, plan, visit->dump->id_size);
}

static void
visit_object (Visit *visit)
{
  const HsHprof *dump = visit->dump;
  const HsHprofPlan *plan = &dump->tables->plans[hs_heap_type_id (dump->heap, visit->source)];

  if (plan->flags == 0)
    return;

  bool going;
  if (G_UNLIKELY (plan->flags & HS_HPROF_PLAN_ITERATOR))
    going = visit_iterator (visit, plan);
  else
    going = dump->id_size == 8 ? visit_record (visit, plan, 8) : visit_record (visit, plan, 4);
  if (G_UNLIKELY (plan->flags & HS_HPROF_PLAN_LOCALS) && going)
    going = visit_locals (visit);
  if (G_UNLIKELY (plan->flags & HS_HPROF_PLAN_RESTORED) && going)
    visit_restored (visit);
}

void
hs_hprof_references (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func,
                     void *data)
{
  visit_object (&(Visit){ hs_hprof_of (heap), object, func, .data = data });
}

static bool
ignore_reference (const HsReference *reference, void *data)
{
  return true;
}

uint64_t
hs_hprof_count_dangling (const HsHprof *dump, HsObject object)
{
  Visit visit = { dump, object, .func = ignore_reference };

  visit_object (&visit);
  return visit.n_dangling;
}
