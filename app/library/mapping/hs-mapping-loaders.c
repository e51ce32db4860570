/* Every obfuscated program has a class "a.a", so a library in another class loader shares names
 * with the mapping by chance. The mapping belongs to the loader whose classes fit it best, and to
 * those that fit about as well: other copies of the program, and its feature modules. */

#include "library/mapping/hs-mapping-loaders.h"

/* A mapping may leave out a field that kept its name, but not one with a name so short. */
#define MAX_OBFUSCATED_CHARS 2U

/* So many fields do not fit by chance. */
#define CONVINCING_FIELDS 8U

#define MIN_RELATIVE_FIT 0.9
#define MIN_RELATIVE_COVERAGE 0.5

typedef struct
{
  bool is_platform;
  uint64_t n_classes;
  uint64_t n_named;   /* Of those, the ones that the mapping has. */
  uint64_t n_fits;    /* Fields that it has with the same type. */
  uint64_t n_misfits; /* Fields that only the mapping has, or only the class. */
} Loader;

typedef struct
{
  const HsMapping *mapping;
  const char *class_name;
  uint32_t n_fits;
  uint32_t n_misfits;
} FieldFit;

static const char *
weigh_field (const char *name, const char *primitive, void *data)
{
  FieldFit *fields = data;

  if (hs_mapping_has_field (fields->mapping, fields->class_name, name, primitive))
    fields->n_fits++;
  else if (strlen (name) <= MAX_OBFUSCATED_CHARS)
    fields->n_misfits++;
  return NULL;
}

static void
weigh_class (const HsMapping *mapping, HsHeap *heap, HsTypeId type, Loader *loader)
{
  FieldFit fields = { .mapping = mapping, .class_name = hs_heap_type (heap, type)->name };
  g_autofree char *original = hs_mapping_class (mapping, fields.class_name);
  const uint32_t n_listed = hs_mapping_count_fields (mapping, fields.class_name);

  loader->n_classes++;
  if (original == NULL)
    return;
  heap->ops->rename_fields (heap, type, weigh_field, &fields);
  loader->n_named++;
  loader->n_fits += fields.n_fits;
  loader->n_misfits += fields.n_misfits + n_listed - MIN (fields.n_fits, n_listed);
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
  return other->is_platform || (!loader->is_platform && score (loader) > score (other));
}

static bool
fits_as_well (const Loader *loader, const Loader *best)
{
  return fit (loader) >= fit (best) * MIN_RELATIVE_FIT &&
         (loader->n_fits >= CONVINCING_FIELDS ||
          (!loader->is_platform && coverage (loader) >= coverage (best) * MIN_RELATIVE_COVERAGE));
}

bool *
hs_mapping_choose_loaders (const HsMapping *mapping, HsHeap *heap)
{
  const uint32_t n_loaders = heap->loaders->len;
  g_autofree Loader *loaders = g_new0 (Loader, n_loaders);
  bool *chosen = g_new0 (bool, n_loaders);
  const Loader *best = NULL;

  loaders[0].is_platform = true;
  for (HsTypeId id = 0; id < hs_heap_n_types (heap); id++)
    {
      const HsType *type = hs_heap_type (heap, id);

      if (!(type->flags & HS_TYPE_ARRAY) && type->class_object != HS_NO_OBJECT)
        weigh_class (mapping, heap, id, &loaders[type->loader]);
    }
  for (uint32_t i = 0; i < n_loaders; i++)
    if (loaders[i].n_named > 0 && (best == NULL || is_better (&loaders[i], best)))
      best = &loaders[i];
  for (uint32_t i = 0; i < n_loaders && best != NULL; i++)
    chosen[i] = loaders[i].n_named > 0 && (&loaders[i] == best || fits_as_well (&loaders[i], best));
  return chosen;
}
