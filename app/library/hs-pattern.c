/* Matches the heap's classes against the tables of patterns. Each class costs a hash look-up in
 * each table, and only the few that a table names have their fields searched. */

#include "library/hs-pattern.h"

/* Matching searches a class's inherited fields too, so it is not done without end for classes that
 * share a name. Even a library that every loader brings along stays below this. */
#define MAX_CLASSES_OF_ONE_NAME 256U

typedef struct
{
  const HsPattern *first;
  uint32_t n_classes;
} Candidates;

HsTypeId
hs_library_find_type (const HsHeap *heap, const char *name)
{
  const HsLibrary *library = heap->library_data;

  return GPOINTER_TO_UINT (g_hash_table_lookup (library->types_by_name, name)) - 1;
}

HsTypeId
hs_library_find_element_type (const HsHeap *heap, HsTypeId array, size_t n_dimensions)
{
  g_autoptr (GString) name = g_string_new (hs_heap_type (heap, array)->name);

  for (; n_dimensions > 0 && g_str_has_suffix (name->str, "[]"); n_dimensions--)
    g_string_truncate (name, name->len - 2);
  return hs_library_find_type (heap, name->str);
}

static HsObject
find_marker (const HsHeap *heap, HsTypeId type, const char *marker)
{
  const char *dot = strrchr (marker, '.');
  g_autofree char *owner = dot != NULL ? g_strndup (marker, (size_t) (dot - marker)) : NULL;

  return hs_value_object (dot != NULL
                              ? hs_type_static (heap, hs_library_find_type (heap, owner), dot + 1)
                              : hs_type_static (heap, type, marker));
}

/* Cuts up @word. Returns false if the class lacks a field that it must have. */
static bool
match_field (HsHeap *heap, HsTypeId type, char *word, HsMatch *match, uint32_t position)
{
  const bool is_optional = *word == '?';
  char *path = word + is_optional;
  char *names = strsep (&path, ".");
  const bool names_field = *names != '\0';

  while (names_field && names != NULL && match->fields[position] == NULL)
    match->fields[position] = hs_type_find_field (heap, type, strsep (&names, "|"));
  if (names_field && match->fields[position] == NULL)
    return is_optional;
  match->paths[position] = path != NULL ? hs_heap_keep (heap, path) : NULL;
  return true;
}

static HsMatch *
try_pattern (HsHeap *heap, HsTypeId type, const HsPattern *pattern)
{
  g_autofree char *fields = g_strdup (pattern->fields);
  HsMatch match = { .pattern = pattern, .marker = HS_NO_OBJECT };
  char *rest = fields;

  for (uint32_t i = 0; i < HS_PATTERN_MAX_FIELDS && rest != NULL; i++)
    if (!match_field (heap, type, strsep (&rest, " "), &match, i))
      return NULL;
  if (pattern->marker != NULL)
    match.marker = find_marker (heap, type, pattern->marker);
  return g_memdup2 (&match, sizeof match);
}

static HsMatch *
match_class (HsHeap *heap, HsTypeId id, GHashTable *by_definition)
{
  const HsType *type = hs_heap_type (heap, id);
  const bool is_generic = type->definition != type->name;
  Candidates *candidates = g_hash_table_lookup (by_definition, type->definition);
  HsMatch *match = NULL;

  if (candidates == NULL || (!is_generic && candidates->n_classes++ >= MAX_CLASSES_OF_ONE_NAME))
    return NULL;
  for (const HsPattern *pattern = candidates->first;
       match == NULL && g_strcmp0 (pattern->definition, type->definition) == 0; pattern++)
    match = try_pattern (heap, id, pattern);
  if (match != NULL)
    g_ptr_array_add (((HsLibrary *) heap->library_data)->owned_matches, match);
  return match;
}

/* Gives each class that is not @settled the match of its nearest superclass that is. Every class is
 * passed twice at most. */
static void
inherit (const HsHeap *heap, const HsMatch **matches, bool *settled)
{
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      HsTypeId ancestor = type;

      while (ancestor != HS_NO_TYPE && !settled[ancestor])
        ancestor = hs_heap_type (heap, ancestor)->super;
      for (HsTypeId at = type; at != ancestor; at = hs_heap_type (heap, at)->super)
        {
          matches[at] = ancestor != HS_NO_TYPE ? matches[ancestor] : NULL;
          settled[at] = true;
        }
    }
}

static void
match_table (HsHeap *heap, const HsLibraryRules *rules, HsPatternTable table,
             const HsMatch **matches)
{
  static const HsTypeFlags table_flags[HS_N_PATTERN_TABLES] = {
    [HS_PATTERNS_COLLECTIONS] = HS_TYPE_COLLECTION,
    [HS_PATTERNS_NODES] = HS_TYPE_COLLECTION_PART,
    [HS_PATTERNS_BOOKKEEPING] = HS_TYPE_BOOKKEEPING,
  };
  const bool has_exceptions =
      table == HS_PATTERNS_COLLECTIONS && rules->only_looks_like_collection != NULL;
  g_autoptr (GHashTable) by_definition =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autofree bool *settled = g_new (bool, hs_heap_n_types (heap));

  for (const HsPattern *pattern = rules->tables[table]; pattern->definition != NULL; pattern++)
    if (!g_hash_table_contains (by_definition, pattern->definition))
      g_hash_table_insert (by_definition, (char *) pattern->definition,
                           g_memdup2 (&(Candidates){ .first = pattern }, sizeof (Candidates)));
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      matches[type] = match_class (heap, type, by_definition);
      settled[type] = matches[type] != NULL ||
                      (has_exceptions &&
                       rules->only_looks_like_collection (hs_heap_type (heap, type)->definition));
    }
  inherit (heap, matches, settled);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    if (matches[type] != NULL)
      hs_heap_edit_type (heap, type)->flags |= table_flags[table] | matches[type]->pattern->flags;
}

bool
hs_patterns_match (HsHeap *heap, const HsLibraryRules *rules, GError **error)
{
  HsLibrary *library = heap->library_data;

  for (HsPatternTable table = 0; table < HS_N_PATTERN_TABLES; table++)
    {
      library->matches[table] = hs_big_new (const HsMatch *, hs_heap_n_types (heap), error);
      if (library->matches[table] == NULL)
        return false;
      if (rules->tables[table] != NULL)
        match_table (heap, rules, table, library->matches[table]);
    }
  return true;
}

char *
hs_preview_quoted (const HsInstance *self)
{
  g_autofree char *text = hs_value_text (self->heap, hs_instance_value (self, 0), HS_PREVIEW_CHARS);

  return text != NULL ? hs_text_quote (text) : NULL;
}

char *
hs_preview_builder (const HsInstance *self)
{
  g_autofree char *text = self->match->pattern->builder_text (self, HS_PREVIEW_CHARS);

  return text != NULL ? hs_text_quote (text) : NULL;
}
