/* Attaches a language's rules to a heap, and hands each of the heap's questions to the rule of the
 * pattern that the object's class has matched. */

#include "library/hs-library.h"

#include "library/hs-collections.h"
#include "library/mapping/hs-mapping-apply.h"

static const HsLibraryRules *const libraries[] = { &hs_java_rules, &hs_dotnet_rules };

static void
free_library (void *data)
{
  HsLibrary *library = data;

  for (HsPatternTable table = 0; table < HS_N_PATTERN_TABLES; table++)
    hs_big_free ((void *) library->matches[table]);
  g_hash_table_unref (library->types_by_name);
  g_ptr_array_unref (library->owned_matches);
  hs_vector_clear (&library->counts);
  g_free (library);
}

#define HAS_RULE(self, rule) ((self).match != NULL && (self).match->pattern->rule != NULL)

static char *
preview (const HsHeap *heap, HsObject object)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_VALUES, object);

  return HAS_RULE (self, preview) ? self.match->pattern->preview (&self) : NULL;
}

static char *
builder_text (const HsHeap *heap, HsObject object, size_t max_chars)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_VALUES, object);

  return HAS_RULE (self, builder_text) ? self.match->pattern->builder_text (&self, max_chars)
                                       : NULL;
}

static char *
thread_name (const HsHeap *heap, HsObject object)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_VALUES, object);

  return HAS_RULE (self, thread_name) ? self.match->pattern->thread_name (&self) : NULL;
}

static const char *
destroyed_as (const HsHeap *heap, HsObject object)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_LIFECYCLES, object);

  return HAS_RULE (self, destroyed_as) ? self.match->pattern->destroyed_as (&self) : NULL;
}

static HsObject
queued_for_finalizer (const HsHeap *heap, HsObject record)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_BOOKKEEPING, record);

  return HAS_RULE (self, queued_for_finalizer) ? self.match->pattern->queued_for_finalizer (&self)
                                               : HS_NO_OBJECT;
}

/* A class that the dump has no record of only seems to be the runtime's own. */
static void
index_types (const HsHeap *heap, GHashTable *by_name)
{
  g_hash_table_remove_all (by_name);
  for (HsTypeId id = 0; id < hs_heap_n_types (heap); id++)
    {
      const HsType *type = hs_heap_type (heap, id);
      const HsTypeId namesake = hs_library_find_type (heap, type->name);

      if (namesake == HS_NO_TYPE || (hs_heap_type (heap, namesake)->loader != 0 &&
                                     type->loader == 0 && type->class_object != HS_NO_OBJECT))
        g_hash_table_insert (by_name, (char *) type->name, GUINT_TO_POINTER (id + 1));
    }
}

bool
hs_library_attach (HsHeap *heap, const char *mapping_path, HsProgress *progress, GError **error)
{
  const HsLibraryRules *rules = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (libraries); i++)
    if (g_strcmp0 (libraries[i]->name, heap->runtime->language->library) == 0)
      rules = libraries[i];
  if (rules == NULL || heap->ops->find_field == NULL)
    return true;

  HsLibrary *library = g_new0 (HsLibrary, 1);
  library->types_by_name = g_hash_table_new (g_str_hash, g_str_equal);
  library->owned_matches = g_ptr_array_new_with_free_func (g_free);
  library->ops = (HsLibraryOps){
    .free = free_library,
    .preview = preview,
    .builder_text = builder_text,
    .thread_name = thread_name,
    .collection = hs_collection_measure,
    .entries = hs_collection_walk,
    .destroyed_as = rules->tables[HS_PATTERNS_LIFECYCLES] != NULL ? destroyed_as : NULL,
    .queued_for_finalizer = queued_for_finalizer,
  };
  heap->library = &library->ops;
  heap->library_data = library;

  index_types (heap, library->types_by_name);
  if (mapping_path != NULL && (heap->accepts & HS_ACCEPTS_MAPPING))
    {
      if (!hs_mapping_apply (heap, mapping_path, progress, error))
        return false;
      index_types (heap, library->types_by_name);
    }
  if (!hs_patterns_match (heap, rules, error) || !hs_collections_count (heap, progress, error))
    return false;
  if (rules->finish != NULL)
    rules->finish (heap);
  return true;
}
