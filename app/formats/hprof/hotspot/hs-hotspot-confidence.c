/* Says whether the dump's addresses confirm a computed size, and if not, why. It relies on the
 * counts that hs-hprof-sizes.c made for each class, and takes no pass over the objects. */

#include "base/hs-units.h"
#include "formats/hprof/hotspot/hs-hotspot.h"

#include <glib/gi18n.h>

static bool
can_compare (const HsHotspot *hotspot)
{
  return hotspot->has_addresses && hotspot->source != HS_SHAPE_PREDICTED;
}

/* Whether the objects that fit exactly vouch for the rest of their class. One is enough where all
 * have the same size. Where sizes vary, rounding lets a wrong rule fit about half of them. */
static bool
do_fits_vouch (const HsHprofClass *klass)
{
  const HsHprofFit *fit = &klass->fit;
  const uint64_t needed =
      klass->size_rule.kind == HS_HPROF_SIZE_FIXED ? 1 : fit->n_objects - fit->n_objects / 4;

  return fit->n_overlaps == 0 && fit->n_exact >= MAX (needed, 1);
}

static const char *
explain_adjustment (HsAdjustment adjustment)
{
  switch (adjustment)
    {
    case HS_ADJUSTED_PADDING:
      return _ ("The width of the @Contended padding is not the usual one. It is inferred from the "
                "dump’s addresses.");
    case HS_ADJUSTED_INJECTED:
      return _ ("The dump’s addresses leave no room for all the fields that a JVM of this release "
                "usually adds, so some are left out.");
    case HS_ADJUSTED_SIZE:
      return _ ("The size is the distance between instances, which is more than their fields need. "
                "@Contended or an unusual JVM option can cause this.");
    case HS_ADJUSTED_NOTHING:
    default:
      return NULL;
    }
}

/* Why the addresses have no say about the class, or NULL if they have. */
static const char *
find_obstacle (const HsHprof *dump, HsTypeId type)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  const HsHprofClass *klass = &dump->classes[type];

  if (hotspot->source == HS_SHAPE_PREDICTED)
    return _ ("This is a prediction for a JVM with other settings.");
  if (klass->lacks_fields && klass->element == HS_HPROF_NO_BASIC)
    return _ ("The dump lacks the record of this class or of a superclass, so some fields are "
              "unknown.");
  if (!hotspot->has_addresses)
    return _ ("The dump holds no addresses to check the size against.");
  if (klass->fit.n_objects == 0)
    return _ ("The dump holds no instance to check the size against.");
  return explain_adjustment (hotspot->measures[type].adjustment);
}

/* @room is the distance to the next object, and differs from @size. */
static char *
explain_distance (uint64_t size, uint64_t room)
{
  g_autofree char *room_text = hs_format_count (room);

  if (room == UINT64_MAX)
    return g_strdup (_ ("No object follows in the dump to check the size against."));
  if (size > room)
    return g_strdup_printf (ngettext ("This contradicts the dump, whose addresses leave room for "
                                      "only %s byte.",
                                      "This contradicts the dump, whose addresses leave room for "
                                      "only %s bytes.",
                                      hs_plural (room)),
                            room_text);
  return g_strdup_printf (
      ngettext ("The dump’s addresses only show that it takes at most %s byte.",
                "The dump’s addresses only show that it takes at most %s bytes.", hs_plural (room)),
      room_text);
}

/* Returns NULL if the addresses confirm the size. Instances of one class vouch for each other, and
 * so do arrays; each Class object and stack chunk has a size of its own. */
static char *
find_doubt (const HsHprof *dump, HsTypeId type, const HsLayout *layout)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsHprofSizeKind kind = klass->size_rule.kind;
  const char *obstacle = find_obstacle (dump, type);

  if (obstacle != NULL)
    return g_strdup (obstacle);
  if (hs_hprof_is_cut (dump, layout->object))
    return g_strdup (_ ("The array is longer than this, as the dump holds only its first 4 GB."));
  if (kind == HS_HPROF_SIZE_FIXED)
    return klass->fit.smallest_distance == layout->size
               ? NULL
               : explain_distance (layout->size, klass->fit.smallest_distance);

  if (layout->object == HS_NO_OBJECT && klass->fit.n_overlaps > 0)
    return g_strdup (_ ("This contradicts the dump, where some of these objects have less room."));
  if (layout->object == HS_NO_OBJECT)
    return do_fits_vouch (klass)
               ? NULL
               : g_strdup (_ ("Too few of these objects are directly followed by another for "
                              "the dump’s addresses to confirm the size."));

  const uint64_t room = hs_hprof_distance (dump, layout->object);
  if (room == layout->size || (kind == HS_HPROF_SIZE_ARRAY && do_fits_vouch (klass)))
    return NULL;
  return explain_distance (layout->size, room);
}

/* Addresses confirm a size, never the offsets within it. */
static const char *
find_remark (const HsHotspot *hotspot, HsTypeId type)
{
  if (hotspot->vm.shape.version > HS_JDK_NEWEST_KNOWN)
    return _ ("This JDK is newer than any whose rules are known, so the offsets may differ.");
  if (hotspot->measures[type].has_injected_fields)
    return _ ("The hidden fields are the JVM’s own, and can differ between updates of a JDK.");
  return NULL;
}

void
hs_hotspot_judge_layout (const HsHprof *dump, HsTypeId type, HsLayout *layout)
{
  g_autofree char *doubt = find_doubt (dump, type, layout);

  layout->confidence = doubt != NULL ? HS_CONFIDENCE_ESTIMATED : HS_CONFIDENCE_CONFIRMED;
  layout->reason =
      hs_layout_keep (layout, doubt != NULL ? doubt : find_remark (hs_hotspot_of (dump), type));
}

static const char *
describe_source (HsShapeSource source)
{
  static const char *const labels[] = {
    [HS_SHAPE_ASSUMED] = N_ ("assumed"),
    [HS_SHAPE_FROM_ADDRESSES] = N_ ("inferred from the dump’s addresses"),
    [HS_SHAPE_FROM_STATICS] = N_ ("read from the dump"),
    [HS_SHAPE_FROM_USER] = N_ ("overridden"),
    [HS_SHAPE_PREDICTED] = N_ ("chosen for a prediction"),
  };

  return gettext (labels[source]);
}

static void
warn_of_overlaps (const HsHprof *dump, uint64_t n_overlaps)
{
  g_autofree char *count = hs_format_count (n_overlaps);

  hs_heap_warn (dump->heap,
                ngettext ("The computed size of %s object is more than the dump’s addresses allow. "
                          "The JVM may have had another release or other settings.",
                          "The computed sizes of %s objects are more than the dump’s addresses "
                          "allow. The JVM may have had another release or other settings.",
                          hs_plural (n_overlaps)),
                count);
}

static uint64_t
count_confirmed (const HsHprof *dump, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];

  if (find_obstacle (dump, type) != NULL)
    return 0;
  if (klass->size_rule.kind != HS_HPROF_SIZE_ASK && do_fits_vouch (klass))
    return klass->fit.n_objects;
  return klass->size_rule.kind == HS_HPROF_SIZE_FIXED ? 0 : klass->fit.n_exact;
}

static void
compare_with_addresses (const HsHprof *dump)
{
  HsHeap *heap = dump->heap;
  uint64_t n_confirmed = 0;
  uint64_t n_overlaps = 0;

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    {
      n_overlaps += dump->classes[type].fit.n_overlaps;
      n_confirmed += count_confirmed (dump, type);
    }

  g_autofree char *confirmed = hs_format_count (n_confirmed);
  g_autofree char *all = hs_format_count (heap->n_objects);
  hs_heap_add_fact (heap, "confirmed_sizes", _ ("Sizes confirmed by addresses"),
                    hs_heap_keep_printf (heap, _ ("%s of %s"), confirmed, all));
  if (n_overlaps > 0)
    warn_of_overlaps (dump, n_overlaps);
  else if (hs_hotspot_of (dump)->override_fits_worse)
    hs_heap_warn (heap, _ ("The dump’s addresses agree better with the detected JVM settings than "
                           "with the chosen ones."));
}

void
hs_hotspot_judge_heap (const HsHprof *dump)
{
  const HsHotspot *hotspot = hs_hotspot_of (dump);
  HsHeap *heap = dump->heap;
  const bool is_release_guessed = heap->version[0] == '\0' && hotspot->source < HS_SHAPE_FROM_USER;

  hs_heap_add_fact (
      heap, "layout_rules", _ ("Layout rules"),
      hs_heap_keep_printf (heap,
                           is_release_guessed ? _ ("JDK %u, judging by its classes") : _ ("JDK %u"),
                           hotspot->vm.shape.version));
  hs_heap_add_fact (heap, "shape_source", _ ("Header and reference sizes"),
                    describe_source (hotspot->source));
  if (can_compare (hotspot))
    compare_with_addresses (dump);
}
