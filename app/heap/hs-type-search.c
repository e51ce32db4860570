/* Finds classes by what a user typed. Each attempt is one pass over the types. */

#include "heap/hs-type-search.h"

#include "heap/hs-type-spelling.h"

/* Longer names are compared by this many of their first bytes. */
#define MAX_COMPARED 64U

typedef enum
{
  TRY_FULL_NAME,
  TRY_SIMPLE_NAME,
  TRY_WHOLE_SPELLING,
  TRY_SPELLING_WITHOUT_PACKAGE,
  TRY_SPELLING_WITHOUT_OUTER_CLASS,
  N_TRIES,
} Try;

static bool
is_named (const HsLanguage *language, const HsType *type, const char *name, const char *spelling,
          Try try)
{
  if (try <= TRY_SIMPLE_NAME)
    return g_str_equal (try == TRY_FULL_NAME ? type->name : type->simple_name, name);

  g_autofree char *own = hs_type_spelling_new (language, type->name);
  if (try == TRY_WHOLE_SPELLING)
    return g_str_equal (own, spelling);
  if (!hs_type_spelling_matches (spelling, own))
    return false;

  g_autofree char *simple = hs_type_spelling_new (language, type->simple_name);
  return try == TRY_SPELLING_WITHOUT_OUTER_CLASS ||
         strcspn (spelling, "<[") >= strcspn (simple, "<[");
}

GArray *
hs_heap_find_types (const HsHeap *heap, const char *name)
{
  const HsLanguage *language = heap->runtime->language;
  GArray *found = g_array_new (FALSE, FALSE, sizeof (HsTypeId));
  g_autofree char *spelling = hs_type_spelling_new (language, name);

  for (Try try = 0; try < N_TRIES && found->len == 0; try++)
    for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
      if (is_named (language, hs_heap_type (heap, type), name, spelling, try))
        g_array_append_val (found, type);
  return found;
}

/* How many letters must be added, dropped, replaced or swapped to make one text of the other. */
static uint32_t
edit_distance (const char *a, const char *b)
{
  const size_t n = strnlen (a, MAX_COMPARED);
  const size_t m = strnlen (b, MAX_COMPARED);
  uint32_t costs[MAX_COMPARED + 1][MAX_COMPARED + 1];

  for (size_t i = 0; i <= n; i++)
    for (size_t j = 0; j <= m; j++)
      {
        uint32_t cost = (uint32_t) (i + j);

        if (i > 0 && j > 0)
          cost = MIN (MIN (costs[i - 1][j], costs[i][j - 1]) + 1,
                      costs[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
          cost = MIN (cost, costs[i - 2][j - 2] + 1);
        costs[i][j] = cost;
      }
  return costs[n][m];
}

/* "node" of "java.util.HashMap$Node[]" */
static char *
last_word_of (const HsLanguage *language, const char *name)
{
  g_autofree char *spelling = hs_type_spelling_new (language, name);

  spelling[strcspn (spelling, "<[")] = '\0';

  const char *dot = strrchr (spelling, '.');
  return g_ascii_strdown (dot != NULL ? dot + 1 : spelling, -1);
}

typedef struct
{
  const char *name;
  uint32_t distance;
  uint64_t shallow;
} Candidate;

#define TOO_FAR UINT32_MAX

/* The same last word comes first, then names that hold the text, then slips of the pen. */
static uint32_t
distance_to (const HsLanguage *language, const char *name, const char *text, const char *word)
{
  g_autofree char *own_word = last_word_of (language, name);
  const uint32_t n_edits = edit_distance (word, own_word);

  if (n_edits == 0)
    return strpbrk (name, "<[") != NULL && strpbrk (text, "<[`") == NULL ? 1 : 0;
  if (strcasestr (name, text) != NULL)
    return 2;
  return n_edits <= MIN (strlen (word) / 4, 3) ? 2 + n_edits : TOO_FAR;
}

static int
compare_candidates (const void *left, const void *right)
{
  const Candidate *a = left;
  const Candidate *b = right;

  if (a->distance != b->distance)
    return a->distance < b->distance ? -1 : 1;
  if (a->shallow != b->shallow)
    return a->shallow > b->shallow ? -1 : 1;
  return strcmp (a->name, b->name);
}

GStrv
hs_heap_suggest_names (const HsHeap *heap, const char *text, uint32_t max)
{
  g_autofree char *trimmed = g_strstrip (g_strdup (text));
  g_autofree char *word = last_word_of (heap->runtime->language, text);
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *names = g_ptr_array_new ();

  for (HsTypeId type = 0; type < hs_heap_n_types (heap) && *trimmed != '\0'; type++)
    {
      const char *name = hs_heap_type (heap, type)->name;
      const Candidate candidate = { name,
                                    distance_to (heap->runtime->language, name, trimmed, word),
                                    hs_heap_tally (heap, type, HS_ALL_SPACES).shallow };

      if (candidate.distance != TOO_FAR)
        g_array_append_val (candidates, candidate);
    }
  g_array_sort (candidates, compare_candidates);
  for (guint i = 0; i < candidates->len && names->len < max; i++)
    {
      const char *name = g_array_index (candidates, Candidate, i).name;

      if (g_hash_table_add (seen, (char *) name))
        g_ptr_array_add (names, g_strdup (name));
    }
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}
