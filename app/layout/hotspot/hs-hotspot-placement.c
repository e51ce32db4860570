/* Places fields as HotSpot does. As a rule primitives go first, from the widest down, and
 * references follow. Each field takes the smallest hole that fits, or else goes at the end. From
 * JDK 15 on that includes the holes in superclasses. */

#include "layout/hotspot/hs-hotspot-placement.h"

#include "base/hs-cursor.h"

#define WIDEST_FIELD 8U

/* A placement under way. */
typedef struct
{
  const HsHotspotVm *vm;
  GArray *fields;
  HsHotspotPlacement state;
  bool fills_holes;
} Placer;

static HsHotspotField *
field_at (const Placer *placer, guint index)
{
  return &g_array_index (placer->fields, HsHotspotField, index);
}

static void
insert_hole (HsHotspotPlacement *state, uint32_t index, uint32_t start, uint32_t end)
{
  if (start == end || state->n_holes == HS_HOTSPOT_MAX_HOLES)
    return;
  for (uint32_t i = state->n_holes++; i > index; i--)
    state->holes[i] = state->holes[i - 1];
  state->holes[index] = (HsHotspotHole){ start, end - start };
}

/* The smallest hole that fits, and of those the last. Returns n_holes if there is none. */
static uint32_t
find_hole (const HsHotspotPlacement *state, uint32_t size)
{
  uint32_t best = state->n_holes;

  for (uint32_t i = 0; i < state->n_holes; i++)
    {
      const HsHotspotHole *hole = &state->holes[i];

      if (hs_align (hole->offset, size) + size <= hole->offset + hole->size &&
          (best == state->n_holes || hole->size <= state->holes[best].size))
        best = i;
    }
  return best;
}

static void
put_in_hole (HsHotspotPlacement *state, uint32_t index, HsHotspotField *field)
{
  const HsHotspotHole hole = state->holes[index];

  state->n_holes--;
  for (uint32_t i = index; i < state->n_holes; i++)
    state->holes[i] = state->holes[i + 1];
  field->offset = (uint32_t) hs_align (hole.offset, field->size);
  insert_hole (state, index, field->offset + field->size, hole.offset + hole.size);
  insert_hole (state, index, hole.offset, field->offset);
}

static void
put_at_end (HsHotspotPlacement *state, HsHotspotField *field)
{
  field->offset = (uint32_t) hs_align (state->end, field->size);
  insert_hole (state, state->n_holes, state->end, field->offset);
  state->end = state->fields_end = field->offset + field->size;
  state->ends_with_reference = field->is_reference;
}

static void
put (Placer *placer, HsHotspotField *field)
{
  HsHotspotPlacement *state = &placer->state;
  const uint32_t hole = placer->fills_holes ? find_hole (state, field->size) : state->n_holes;

  if (hole < state->n_holes)
    put_in_hole (state, hole, field);
  else
    put_at_end (state, field);
  state->used += field->size;
}

static void
put_references (Placer *placer, bool contended)
{
  for (guint i = 0; i < placer->fields->len; i++)
    {
      HsHotspotField *field = field_at (placer, i);

      if (field->is_reference && field->is_contended == contended)
        put (placer, field);
    }
}

static void
put_primitives (Placer *placer, bool contended)
{
  for (uint32_t size = WIDEST_FIELD; size > 0; size /= 2)
    for (guint i = 0; i < placer->fields->len; i++)
      {
        HsHotspotField *field = field_at (placer, i);

        if (!field->is_reference && field->size == size && field->is_contended == contended)
          put (placer, field);
      }
}

static void
put_ordinary_fields (Placer *placer, bool references_first)
{
  if (references_first)
    put_references (placer, false);
  put_primitives (placer, false);
  if (!references_first)
    put_references (placer, false);
}

static void
pad (Placer *placer)
{
  placer->state.end += placer->vm->contended_padding;
  placer->state.is_padded = true;
}

static bool
has_contended_group (const Placer *placer)
{
  for (guint i = 0; i < placer->fields->len; i++)
    if (field_at (placer, i)->is_contended)
      return true;
  return false;
}

/* Up to JDK 14 a class starts afresh where its superclass ends. The only hole that its fields can
 * then fill is the one before its first 8-byte field. */
static void
place_before_15 (Placer *placer, const HsHotspotClass *klass)
{
  placer->state.end = (uint32_t) hs_align (placer->state.end, placer->vm->shape.reference_size);
  placer->state.n_holes = 0;
  placer->fills_holes = !klass->has_fixed_offsets;
  if (klass->is_contended)
    pad (placer);
  put_ordinary_fields (placer, klass->has_fixed_offsets);

  if (has_contended_group (placer))
    {
      pad (placer);
      placer->fills_holes = false;
      for (guint i = 0; i < placer->fields->len; i++)
        if (field_at (placer, i)->is_contended)
          put (placer, field_at (placer, i));
      pad (placer);
    }
  if (klass->is_contended)
    pad (placer);
}

static void
place_since_15 (Placer *placer, const HsHotspotClass *klass)
{
  const bool has_group = has_contended_group (placer);
  const bool joins_references =
      placer->vm->shape.version >= HS_JDK_JOINS_REFERENCES && placer->state.ends_with_reference;

  placer->state.end = placer->state.fields_end;
  if (placer->state.is_padded)
    pad (placer);
  if (klass->is_contended)
    pad (placer);
  placer->fills_holes = !placer->state.is_padded;
  put_ordinary_fields (placer, joins_references);

  if (has_group)
    {
      pad (placer);
      placer->fills_holes = false;
      put_primitives (placer, true);
      put_references (placer, true);
    }
  if (has_group || klass->is_contended)
    pad (placer);
}

static HsHotspotPlacement
finish (Placer *placer)
{
  placer->state.size = (uint32_t) hs_align (placer->state.end, placer->vm->shape.alignment);
  return placer->state;
}

HsHotspotPlacement
hs_hotspot_place_instance (const HsHotspotVm *vm, const HsHotspotPlacement *super,
                           HsHotspotClass *klass)
{
  const uint32_t header = vm->shape.header_size;
  const HsHotspotPlacement bare = { .used = header, .end = header, .fields_end = header };
  Placer placer = { .vm = vm, .fields = klass->fields, .state = super != NULL ? *super : bare };

  if (vm->shape.version >= HS_JDK_FILLS_INHERITED_HOLES)
    place_since_15 (&placer, klass);
  else
    place_before_15 (&placer, klass);
  return finish (&placer);
}

HsHotspotPlacement
hs_hotspot_place_statics (const HsHotspotVm *vm, const HsHotspotPlacement *class_instance,
                          GArray *statics)
{
  Placer placer = { .vm = vm, .fields = statics, .state = *class_instance };

  placer.state.end = class_instance->size;
  put_ordinary_fields (&placer, true);
  return finish (&placer);
}
