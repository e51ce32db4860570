/* A generated class is known by its stem, which is its name without the part that moves, and by its
 * shape. The classes of one stem are a family. Only those classes are laid out, so the cost is that
 * of two regular expressions on every name. */

#include "analysis/compare/hs-stable-names.h"

#include "heap/hs-object.h"

typedef enum
{
  IN_BEFORE = 1 << 0,
  IN_AFTER = 1 << 1,
} Sides;

typedef struct
{
  char *stem;
  bool numbered_at_run_time;
  GHashTable *members; /* Each name with its shape, to its Sides. */
  GHashTable *shapes;  /* Of the members that have instances. */
  bool is_renumbered;
} Family;

typedef struct
{
  GRegex *at_run_time;
  GRegex *by_compiler;
  GHashTable *families; /* By stem. */
} Namer;

typedef struct
{
  const Family *family; /* NULL unless the class is generated. */
  char *shape;
} Class;

static int
compare_texts (const void *left, const void *right)
{
  return strcmp (*(char *const *) left, *(char *const *) right);
}

static void
add_own_fields (GPtrArray *parts, const HsHeap *heap, HsTypeId type)
{
  g_autoptr (HsLayout) layout = hs_type_layout (heap, type);

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      if (span->kind == HS_SPAN_FIELD &&
          (span->owner == NULL || g_str_equal (span->owner, hs_heap_type (heap, type)->name)))
        g_ptr_array_add (
            parts, g_strconcat (span->name, span->type != NULL ? ": " : NULL, span->type, NULL));
    }
}

static char *
remove_matches (const GRegex *regex, const char *text)
{
  char *rest = regex != NULL ? g_regex_replace_literal (regex, text, -1, 0, "", 0, NULL) : NULL;

  return rest != NULL ? rest : g_strdup (text);
}

/* "arg$1: Object, arg$2: int". It does not depend on where the runtime has put the fields. */
static char *
describe_shape (const Namer *namer, const HsHeap *heap, HsTypeId type)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_with_free_func (g_free);
  const HsTypeId super_id = hs_heap_type (heap, type)->super;
  const HsType *super = super_id != HS_NO_TYPE ? hs_heap_type (heap, super_id) : NULL;
  const HsLanguage *language = heap->runtime->language;
  const bool is_proxy =
      language->list_proxied != NULL && language->list_proxied (heap, type, parts);

  if (!is_proxy && super != NULL && super->super != HS_NO_TYPE)
    g_ptr_array_add (parts, g_strdup (super->simple_name));
  add_own_fields (parts, heap, type);
  g_ptr_array_sort (parts, compare_texts);
  g_ptr_array_add (parts, NULL);

  g_autofree char *shape = g_strjoinv (", ", (GStrv) parts->pdata);
  return remove_matches (namer->at_run_time, shape);
}

static void
free_family (void *data)
{
  Family *family = data;

  g_free (family->stem);
  g_hash_table_unref (family->members);
  g_hash_table_unref (family->shapes);
  g_free (family);
}

static Family *
find_family (Namer *namer, const char *stem)
{
  Family *family = g_hash_table_lookup (namer->families, stem);

  if (family == NULL)
    {
      family = g_new (Family, 1);
      *family = (Family){ .stem = g_strdup (stem),
                          .members = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                          .shapes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
      g_hash_table_insert (namer->families, family->stem, family);
    }
  return family;
}

static Class
classify (Namer *namer, const HsHeap *heap, HsTypeId type, Sides side)
{
  const char *name = hs_heap_type (heap, type)->name;
  g_autofree char *same_in_each_run = remove_matches (namer->at_run_time, name);
  g_autofree char *stem = remove_matches (namer->by_compiler, same_in_each_run);

  if (g_str_equal (stem, name))
    return (Class){ 0 };

  Family *family = find_family (namer, stem);
  char *shape = describe_shape (namer, heap, type);
  char *member = g_strconcat (name, "\n", shape, NULL);
  const Sides sides = GPOINTER_TO_UINT (g_hash_table_lookup (family->members, member)) | side;

  family->numbered_at_run_time |= !g_str_equal (same_in_each_run, name);
  g_hash_table_insert (family->members, member, GUINT_TO_POINTER (sides));
  if (hs_heap_tally (heap, type, HS_ALL_SPACES).count > 0)
    g_hash_table_add (family->shapes, g_strdup (shape));
  return (Class){ family, shape };
}

static void
clear_class (void *data)
{
  g_free (((Class *) data)->shape);
}

static GRegex *
compile (const char *pattern)
{
  return pattern != NULL ? g_regex_new (pattern, G_REGEX_RAW, 0, NULL) : NULL;
}

static GArray *
classify_all (GHashTable *families, const HsHeap *heap, Sides side, HsProgress *progress,
              GError **error)
{
  g_autoptr (GRegex) at_run_time = compile (heap->runtime->language->numbered_at_run_time);
  g_autoptr (GRegex) by_compiler = compile (heap->runtime->language->numbered_by_compiler);
  Namer namer = { at_run_time, by_compiler, families };
  g_autoptr (GArray) classes = g_array_new (FALSE, FALSE, sizeof (Class));

  g_array_set_clear_func (classes, clear_class);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      if (!hs_progress_check (progress, error))
        return NULL;

      const Class class = classify (&namer, heap, type, side);
      g_array_append_val (classes, class);
    }
  return g_steal_pointer (&classes);
}

/* A compiler's numbers are the same in every run of one build, and tell more than a shape does. So
 * they are dropped only if each dump has a member that the other lacks. */
static void
judge_family (void *stem, void *value, void *data)
{
  Family *family = value;
  Sides with_own_members = 0;
  GHashTableIter members;
  void *sides;

  g_hash_table_iter_init (&members, family->members);
  while (g_hash_table_iter_next (&members, NULL, &sides))
    if (GPOINTER_TO_UINT (sides) != (IN_BEFORE | IN_AFTER))
      with_own_members |= GPOINTER_TO_UINT (sides);
  family->is_renumbered =
      family->numbered_at_run_time || with_own_members == (IN_BEFORE | IN_AFTER);
}

static GPtrArray *
name_all (const HsHeap *heap, const GArray *classes, bool with_shapes)
{
  GPtrArray *names = g_ptr_array_new_full (classes->len, g_free);

  for (HsTypeId type = 0; type < classes->len; type++)
    {
      const Class *class = &g_array_index (classes, Class, type);

      if (class->family == NULL || !class->family->is_renumbered)
        g_ptr_array_add (names, g_strdup (hs_heap_type (heap, type)->name));
      else if (!with_shapes || g_hash_table_size (class->family->shapes) <= 1 ||
               *class->shape == '\0')
        g_ptr_array_add (names, g_strdup (class->family->stem));
      else
        g_ptr_array_add (names, g_strdup_printf ("%s (%s)", class->family->stem, class->shape));
    }
  return names;
}

bool
hs_stable_names_init (HsStableNames *names, const HsHeap *before, const HsHeap *after,
                      HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) families =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_family);
  g_autoptr (GArray) old = classify_all (families, before, IN_BEFORE, progress, error);
  g_autoptr (GArray) new =
      old != NULL ? classify_all (families, after, IN_AFTER, progress, error) : NULL;

  if (new == NULL)
    return false;
  g_hash_table_foreach (families, judge_family, NULL);

  /* Only shapes are read from the files, so a dump that its successor overwrote still compares. */
  const bool with_shapes = hs_heap_check_file (before, NULL) && hs_heap_check_file (after, NULL);
  *names =
      (HsStableNames){ name_all (before, old, with_shapes), name_all (after, new, with_shapes) };
  return true;
}

void
hs_stable_names_clear (HsStableNames *names)
{
  g_clear_pointer (&names->before, g_ptr_array_unref);
  g_clear_pointer (&names->after, g_ptr_array_unref);
}
