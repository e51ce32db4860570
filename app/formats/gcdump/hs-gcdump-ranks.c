/* Finds the references that seldom own their targets. The file does not say which field a reference
 * is in, so an incidental one is told by the classes at its two ends: from a timer to anything but
 * its neighbours, and from a dictionary's entries to an object of exactly the class of its keys. It
 * takes one pass over the classes. */

#include "formats/gcdump/hs-gcdump-private.h"

#define TIMER_QUEUE "System.Threading.TimerQueue"

/* As dotnet-gcdump on CoreCLR and on Mono, and PerfView, spell them. */
static const char *const entry_prefixes[] = {
  "Entry<",
  "System.Collections.Generic.Dictionary.Entry<",
  "System.Collections.Generic.Dictionary+Entry<",
};

/* The length of the generic argument at the start of @text. */
static size_t
measure_argument (const char *text)
{
  size_t length = 0;

  for (int64_t depth = 0; text[length] != '\0'; length++)
    {
      if (depth == 0 && (text[length] == ',' || text[length] == '>'))
        break;
      depth += (strchr ("<[", text[length]) != NULL) - (strchr (">]", text[length]) != NULL);
    }
  return length;
}

/* Returns NULL unless @name is that of a dictionary's entries whose values cannot be taken for its
 * keys. */
static char *
name_key_class (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (entry_prefixes); i++)
    {
      if (!g_str_has_prefix (name, entry_prefixes[i]) || !g_str_has_suffix (name, ">[]"))
        continue;

      const char *arguments = name + strlen (entry_prefixes[i]);
      g_autofree char *key = g_strndup (arguments, measure_argument (arguments));
      const char *rest = arguments + strlen (key);
      if (*rest != ',')
        return NULL;

      g_autofree char *value = g_strndup (rest + 1, measure_argument (rest + 1));
      if (!g_str_equal (value, key) && !g_str_equal (value, "System.Object"))
        return g_steal_pointer (&key);
    }
  return NULL;
}

static int
compare_names (const void *left, const void *right)
{
  return strcmp (left, right);
}

bool
hs_gcdump_find_rank_rules (HsHeap *heap, GError **error)
{
  HsGcdump *dump = heap->runtime_data;
  g_autoptr (GTree) numbers = g_tree_new (compare_names);

  dump->rank_rules = hs_big_new (HsGcdumpRankRule, hs_heap_n_types (heap), error);
  if (dump->rank_rules == NULL)
    return false;
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    g_tree_insert (numbers, (char *) hs_heap_type (heap, type)->name, GUINT_TO_POINTER (type + 1));
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const char *name = hs_heap_type (heap, type)->name;
      g_autofree char *key = name_key_class (name);

      dump->rank_rules[type] = (HsGcdumpRankRule){
        .is_timer = g_str_equal (name, TIMER_QUEUE "Timer"),
        .is_timer_part = g_str_has_prefix (name, TIMER_QUEUE),
        .name = GPOINTER_TO_UINT (g_tree_lookup (numbers, name)),
        .key_name = key != NULL ? GPOINTER_TO_UINT (g_tree_lookup (numbers, key)) : 0,
      };
    }
  return true;
}
