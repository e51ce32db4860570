/* Finds the JVM's header size, reference size and alignment, which HPROF does not state. The sizes
 * come from the constants in Unsafe if the dump has them. Otherwise all classes are laid out in
 * each of six possible shapes, and the one that best fits the addresses wins. */

#include "formats/hprof/hotspot/hs-hotspot.h"

/* Fewer than these say nothing: a real dump has thousands of objects in hundreds of classes. */
#define MIN_OBJECTS_FOR_ALIGNMENT 256U
#define MIN_CLASSES_FOR_SHAPE 8U

/* A size that overlaps the next object is impossible, while one that falls short is only odd. */
#define OVERLAP_PENALTY 4

/* The shapes of a 64-bit JVM, the most usual first. */
static const HsShape candidates[] = {
  { .header_size = 12, .reference_size = 4 }, { .header_size = 16, .reference_size = 8 },
  { .header_size = 12, .reference_size = 8 }, { .header_size = 16, .reference_size = 4 },
  { .header_size = 8, .reference_size = 4 },  { .header_size = 8, .reference_size = 8 },
};

/* Returns 0 if the dump does not hold it, as up to JDK 6. */
static int64_t
read_unsafe_constant (const HsHprof *dump, const char *name)
{
  const int64_t value =
      hs_value_integer (hs_hprof_get_static (dump, "jdk.internal.misc.Unsafe", name), 0);

  return value != 0 ? value
                    : hs_value_integer (hs_hprof_get_static (dump, "sun.misc.Unsafe", name), 0);
}

/* The old hprof agent writes 4-byte ids on any machine. */
static uint32_t
find_word_size (const HsHprof *dump)
{
  return read_unsafe_constant (dump, "ADDRESS_SIZE") == 8 ? 8 : dump->id_size;
}

static uint32_t
find_alignment (const HsHprof *dump)
{
  if (dump->heap->n_objects < MIN_OBJECTS_FOR_ALIGNMENT)
    return HS_HOTSPOT_MIN_ALIGNMENT;
  return (uint32_t) CLAMP (dump->id_alignment, HS_HOTSPOT_MIN_ALIGNMENT, HS_HOTSPOT_MAX_ALIGNMENT);
}

static bool
read_shape_from_statics (const HsHprof *dump, HsShape *shape)
{
  const int64_t base = read_unsafe_constant (dump, "ARRAY_INT_BASE_OFFSET");
  const int64_t reference_size = read_unsafe_constant (dump, "ARRAY_OBJECT_INDEX_SCALE");

  if ((base != 12 && base != 16 && base != 20 && base != 24) ||
      (reference_size != 4 && reference_size != 8))
    return false;
  shape->header_size = (uint32_t) MIN (base - HS_HOTSPOT_ARRAY_LENGTH_SIZE, 16);
  shape->reference_size = (uint32_t) reference_size;
  return true;
}

/* Leaves the shape alone unless one explains most classes. */
static bool
infer_shape_from_addresses (const HsHprof *dump, HsHotspot *hotspot, HsProgress *progress,
                            GError **error)
{
  const size_t n_candidates = hotspot->vm.word_size == 8 ? G_N_ELEMENTS (candidates) : 1;
  HsShape best = hotspot->vm.shape;
  int64_t best_score = 0;

  for (size_t i = 0; i < n_candidates; i++)
    {
      if (!hs_progress_check (progress, error))
        return false;
      if (hotspot->vm.word_size == 8)
        {
          hotspot->vm.shape.header_size = candidates[i].header_size;
          hotspot->vm.shape.reference_size = candidates[i].reference_size;
        }

      const HsHotspotFit fit = hs_hotspot_place_classes (dump, hotspot);
      const int64_t score = fit.n_exact - (int64_t) fit.n_overlaps * OVERLAP_PENALTY;
      if (fit.n_classes >= MIN_CLASSES_FOR_SHAPE && score > MAX (best_score, fit.n_classes / 2))
        {
          best = hotspot->vm.shape;
          best_score = score;
          hotspot->source = HS_SHAPE_FROM_ADDRESSES;
        }
    }
  hotspot->vm.shape = best;
  return true;
}

static HsHotspotVm
assume_vm (const HsHprof *dump, uint32_t release)
{
  const uint32_t word_size = find_word_size (dump);

  return (HsHotspotVm){
    .shape = { release, word_size == 8 ? 12 : 8, 4, find_alignment (dump) },
    .word_size = word_size,
    .contended_padding = HS_HOTSPOT_CONTENDED_PADDING,
    .library_version = release,
  };
}

bool
hs_hotspot_read_vm (const HsHprof *dump, HsHotspotVm *vm)
{
  g_autofree char *version = hs_hotspot_read_version (dump);

  *vm = assume_vm (dump, hs_hotspot_find_release (dump, version));
  return dump->id_alignment >= HS_HOTSPOT_MIN_ALIGNMENT &&
         read_shape_from_statics (dump, &vm->shape);
}

bool
hs_hotspot_find_vm (const HsHprof *dump, HsHotspot *hotspot, uint32_t release, HsProgress *progress,
                    GError **error)
{
  hotspot->has_addresses = dump->id_alignment >= HS_HOTSPOT_MIN_ALIGNMENT;
  hotspot->source = HS_SHAPE_ASSUMED;
  hotspot->vm = assume_vm (dump, release);
  if (!read_shape_from_statics (dump, &hotspot->vm.shape))
    return !hotspot->has_addresses || infer_shape_from_addresses (dump, hotspot, progress, error);
  hotspot->source = HS_SHAPE_FROM_STATICS;
  return true;
}

static void
change_shape (HsHotspotVm *vm, const HsShape *wanted)
{
  vm->shape = hs_shape_merge (&vm->shape, wanted);
  if (vm->shape.header_size > 8 || vm->shape.reference_size > 4)
    vm->word_size = 8;
}

void
hs_hotspot_correct_vm (const HsHprof *dump, HsHotspot *hotspot, const HsShape *shape)
{
  HsHotspot detected = *hotspot;

  change_shape (&hotspot->vm, shape);
  if (memcmp (&hotspot->vm.shape, &detected.vm.shape, sizeof (HsShape)) == 0)
    return;
  hotspot->vm.library_version = hotspot->vm.shape.version;
  hotspot->source = HS_SHAPE_FROM_USER;
  hotspot->override_fits_worse = hs_hotspot_place_classes (dump, hotspot).n_exact <
                                 hs_hotspot_place_classes (dump, &detected).n_exact;
}

void
hs_hotspot_predict_vm (HsHotspot *hotspot, const HsShape *shape)
{
  change_shape (&hotspot->vm, shape);
  hotspot->source = HS_SHAPE_PREDICTED;
}
