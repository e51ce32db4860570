/* Works out, once for each class, where its instances hold references. */

#include "formats/hprof/hs-hprof-private.h"

static bool
add_slots (HsHprof *dump, HsTypeId type, HsStrength of_referent, GError **error)
{
  const HsHprofClass *klass = &dump->classes[type];

  for (uint32_t i = 0; i < klass->n_fields; i++)
    {
      const HsHprofField *field = &klass->fields[i];
      const HsHprofSlot slot = {
        (uint32_t) field->offset_from_end,
        g_str_equal (field->name, "referent") ? of_referent
                                              : hs_hprof_field_strength (klass->name, field->name),
        hs_hprof_field_rank (klass->name, field->name),
        field,
      };

      if (field->basic == HS_HPROF_OBJECT && !(field->flags & HS_HPROF_FIELD_HEADER) &&
          !hs_vector_append (&dump->tables->slots, &slot, 1, sizeof slot, error))
        return false;
    }
  return true;
}

static bool
plan_class (HsHprof *dump, HsTypeId type, HsTypeId reference_type, GError **error)
{
  const HsHprofClass *klass = &dump->classes[type];
  HsHprofTables *tables = dump->tables;
  HsHprofPlan *plan = &tables->plans[type];
  HsTypeId inherited = klass->super;

  plan->first_slot = (uint32_t) tables->slots.length;
  if (!add_slots (dump, type, HS_STRENGTH_STRONG, error))
    return false;

  /* Reference declares the referent and its subclass decides how weak that is, so the subclass
   * takes a copy of the slots. */
  if (inherited != HS_NO_TYPE && inherited == reference_type &&
      hs_hprof_find_class (dump, klass->name) == type &&
      hs_hprof_referent_strength (klass->name) != HS_STRENGTH_STRONG)
    {
      if (!add_slots (dump, inherited, hs_hprof_referent_strength (klass->name), error))
        return false;
      inherited = dump->classes[inherited].super;
    }
  plan->end_slot = (uint32_t) tables->slots.length;
  for (uint32_t i = plan->first_slot; i < plan->end_slot; i++)
    if (hs_vector_at (&tables->slots, HsHprofSlot, i).strength != HS_STRENGTH_STRONG)
      plan->flags |= HS_HPROF_PLAN_WEAK;
  plan->next = inherited;
  if (inherited != HS_NO_TYPE)
    plan->flags |= tables->plans[inherited].flags & HS_HPROF_PLAN_WEAK;
  if (inherited != HS_NO_TYPE &&
      tables->plans[inherited].first_slot == tables->plans[inherited].end_slot)
    plan->next = tables->plans[inherited].next;

  plan->values_size = klass->values_size;
  if (klass->lacks_fields)
    {
      plan->flags |= HS_HPROF_PLAN_GUESS | HS_HPROF_PLAN_READ;
      plan->unknown_size =
          klass->is_placeholder ? klass->values_size : tables->plans[klass->super].unknown_size;
    }
  if (plan->first_slot < plan->end_slot || plan->next != HS_NO_TYPE ||
      klass->element == HS_HPROF_OBJECT || type == dump->class_type)
    plan->flags |= HS_HPROF_PLAN_READ;
  return true;
}

bool
hs_hprof_plan_references (HsHprof *dump, GError **error)
{
  HsHprofTables *tables = dump->tables;
  const HsTypeId reference_type = hs_hprof_find_class (dump, "java.lang.ref.Reference");

  tables->plans = hs_big_new (HsHprofPlan, dump->n_classes, error);
  if (tables->plans == NULL)
    return false;
  for (uint32_t i = 0; i < dump->n_classes; i++)
    if (!plan_class (dump, dump->supers_first[i], reference_type, error))
      return false;
  for (uint64_t i = 0; i < tables->locals.length; i++)
    {
      const HsObject thread = hs_vector_at (&tables->locals, HsHprofLocal, i).thread;

      tables->plans[hs_heap_type_id (dump->heap, thread)].flags |= HS_HPROF_PLAN_LOCALS;
    }
  return true;
}
