/* Every obfuscated program has a class "a.a", so a library in another class loader shares names
 * with the mapping by chance. The mapping belongs to the loader whose classes fit it best, and to
 * those that fit about as well: other copies of the program, and its feature modules. */

#include "formats/hprof/mapping/hs-mapping-loaders.h"

/* A mapping may leave out a field that kept its name, but not one with a name so short. */
#define MAX_OBFUSCATED_CHARS 2U

/* So many fields do not fit by chance. */
#define CONVINCING_FIELDS 8U

#define MIN_RELATIVE_FIT 0.9
#define MIN_RELATIVE_COVERAGE 0.5

typedef struct
{
  uint64_t id;
  uint64_t n_classes;
  uint64_t n_named;   /* Of those, the ones that the mapping has. */
  uint64_t n_fits;    /* Fields that it has with the same type. */
  uint64_t n_misfits; /* Fields that only the mapping has, or only the class. */
} Loader;

static void
weigh_class (const HsMapping *mapping, const HsHprofClass *klass, Loader *loader)
{
  g_autofree char *original = hs_mapping_class (mapping, klass->name);
  const uint32_t n_listed = hs_mapping_count_fields (mapping, klass->name);
  uint32_t n_fits = 0;

  loader->n_classes++;
  if (original == NULL)
    return;
  for (uint32_t i = 0; i < klass->n_fields + klass->n_statics; i++)
    {
      const HsHprofField *field =
          i < klass->n_fields ? &klass->fields[i] : &klass->statics[i - klass->n_fields];

      if (hs_mapping_has_field (mapping, klass->name, field->name, hs_mapping_primitive_of (field)))
        n_fits++;
      else if (strlen (field->name) <= MAX_OBFUSCATED_CHARS)
        loader->n_misfits++;
    }
  loader->n_named++;
  loader->n_fits += n_fits;
  loader->n_misfits += n_listed - MIN (n_fits, n_listed);
}

static bool
weigh_loaders (const HsMapping *mapping, const HsHprof *dump, HsVector *loaders, GError **error)
{
  g_auto (HsIdMap) numbers = { 0 };

  for (const HsHprofClass *klass = dump->classes; klass < dump->classes + dump->n_classes; klass++)
    {
      const Loader fresh = { .id = klass->loader_id };

      if (klass->element != HS_HPROF_NO_BASIC || klass->is_placeholder)
        continue;
      if (hs_id_map_get (&numbers, fresh.id) == 0 &&
          (!hs_vector_append (loaders, &fresh, 1, sizeof fresh, error) ||
           !hs_id_map_set (&numbers, fresh.id, loaders->length, error)))
        return false;
      weigh_class (mapping, klass,
                   &hs_vector_at (loaders, Loader, hs_id_map_get (&numbers, fresh.id) - 1));
    }
  return true;
}

static double
fit (const Loader *loader)
{
  const double agreeing = (double) (loader->n_named + loader->n_fits);

  return agreeing / (agreeing + (double) loader->n_misfits);
}

static double
coverage (const Loader *loader)
{
  return (double) loader->n_named / (double) loader->n_classes;
}

/* Coverage is at most 1, so it only settles a draw. */
static double
score (const Loader *loader)
{
  return (double) (loader->n_named + loader->n_fits) - (double) loader->n_misfits +
         coverage (loader) / 2;
}

/* The platform's classes are the last that a program's mapping could be about. */
static bool
is_better (const Loader *loader, const Loader *other)
{
  return other->id == 0 || (loader->id != 0 && score (loader) > score (other));
}

static bool
fits_as_well (const Loader *loader, const Loader *best)
{
  return fit (loader) >= fit (best) * MIN_RELATIVE_FIT &&
         (loader->n_fits >= CONVINCING_FIELDS ||
          (loader->id != 0 && coverage (loader) >= coverage (best) * MIN_RELATIVE_COVERAGE));
}

bool
hs_mapping_choose_loaders (const HsMapping *mapping, const HsHprof *dump, HsIdMap *chosen,
                           GError **error)
{
  g_auto (HsVector) weighed = { 0 };
  const Loader *best = NULL;

  if (!weigh_loaders (mapping, dump, &weighed, error))
    return false;

  const Loader *loaders = weighed.items;
  for (uint64_t i = 0; i < weighed.length; i++)
    if (loaders[i].n_named > 0 && (best == NULL || is_better (&loaders[i], best)))
      best = &loaders[i];
  for (uint64_t i = 0; i < weighed.length && best != NULL; i++)
    if (loaders[i].n_named > 0 && (&loaders[i] == best || fits_as_well (&loaders[i], best)) &&
        !hs_id_map_set (chosen, loaders[i].id, 1, error))
      return false;
  return true;
}
