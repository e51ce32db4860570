/* Which fields hold the objects of an item of waste. */

#include "analysis/dominators/hs-dominator-tree.h"
#include "analysis/paths/hs-holding.h"
#include "analysis/waste/hs-waste-private.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

#define MAX_CLIMB 64U
#define DESCRIBED_HOLDERS 3U

/* From a collection's part, the dominator is a short cut past all its other nodes. */
static HsObject
step_up (const HsWaste *waste, HsObject object)
{
  const HsHeap *heap = hs_analysis_heap (waste->analysis);
  const HsObject owner = hs_heap_type_of (heap, object)->flags & HS_TYPE_COLLECTION_PART
                             ? hs_analysis_dominator (waste->analysis, object)
                             : HS_NODE_TOP;

  return hs_node_is_object (owner) && (hs_is_storage (heap, owner) ||
                                       (hs_heap_type_of (heap, owner)->flags & HS_TYPE_COLLECTION))
             ? owner
             : waste->path_parents[object];
}

static bool
is_container (const HsHeap *heap, HsObject object)
{
  return hs_is_storage (heap, object) ||
         (hs_heap_type_of (heap, object)->flags & HS_TYPE_COLLECTION);
}

static char *
name_root (const HsWaste *waste, HsObject object)
{
  const HsHeap *heap = hs_analysis_heap (waste->analysis);
  const HsRoot *root = g_hash_table_lookup (waste->roots, GUINT_TO_POINTER (object));

  if (root == NULL)
    return g_strdup (_ ("an assumed root"));

  const HsReference reference = hs_root_reference (root);
  char *field = hs_name_field (heap, HS_NODE_TOP, &reference);
  return field != NULL ? field : hs_describe_reference (heap, &reference);
}

/* The field, or else the root or the class, that holds @object. */
static char *
name_direct_holder (const HsWaste *waste, HsObject holder, HsObject object)
{
  const HsHeap *heap = hs_analysis_heap (waste->analysis);
  g_auto (HsReference) reference = { 0 };

  if (holder == HS_NO_OBJECT)
    return name_root (waste, object);
  if (!is_container (heap, holder))
    hs_find_reference (waste->analysis, holder, object, &reference, NULL, NULL);

  const char *class_name = hs_heap_type_of (heap, holder)->simple_name;
  char *field = hs_name_field (heap, holder, &reference);
  if (reference.kind == HS_REFERENCE_LOCAL || reference.kind == HS_REFERENCE_RUNTIME)
    return g_strconcat (class_name, ".", reference.name, NULL);
  return field != NULL ? field : g_strdup (class_name);
}

/* No one can change "HashMap$Node.value", so the name is that of the field with the collection. */
static char *
name_holder (const HsWaste *waste, HsObject object)
{
  const HsHeap *heap = hs_analysis_heap (waste->analysis);
  HsObject holder = waste->path_parents[object];
  uint32_t n_climbed = 0;

  for (; holder != HS_NO_OBJECT && is_container (heap, holder) && n_climbed < MAX_CLIMB;
       n_climbed++)
    {
      object = holder;
      holder = step_up (waste, holder);
    }

  g_autofree char *name = name_direct_holder (waste, holder, object);
  const bool is_entry = n_climbed > 0 && (holder == HS_NO_OBJECT || !is_container (heap, holder));
  return g_strconcat (name, is_entry ? "[]" : "", NULL);
}

/* One from each stretch of the members, at a varying place in it: objects are often made in a
 * rhythm, and even steps could keep hitting the same field. */
static HsObject
sample_member (const HsWaste *waste, const HsWasteItem *item, uint64_t nth, uint64_t n_samples)
{
  const uint64_t first = nth * item->count / n_samples;
  const uint64_t length = (nth + 1) * item->count / n_samples - first;
  const uint64_t scattered = nth * nth * 0x9e3779b97f4a7c15U >> 32;

  return hs_vector_at (&waste->members, HsObject, item->first_member + first + scattered % length);
}

static int
compare_holders (const void *left, const void *right)
{
  return HS_COMPARE (((const HsWasteHolder *) right)->count, ((const HsWasteHolder *) left)->count);
}

static void
clear_holder (void *data)
{
  g_free (((HsWasteHolder *) data)->name);
}

GArray *
hs_waste_holders (const HsWaste *waste, const HsWasteItem *item)
{
  const uint32_t n_samples =
      item->kind == HS_WASTE_PADDING ? 0 : MIN (item->count, HS_WASTE_SAMPLE);
  GArray *holders = g_array_new (FALSE, FALSE, sizeof (HsWasteHolder));
  g_autoptr (GHashTable) numbers = g_hash_table_new (g_str_hash, g_str_equal);

  g_array_set_clear_func (holders, clear_holder);
  for (uint32_t nth = 0; nth < n_samples; nth++)
    {
      const HsObject member = sample_member (waste, item, nth, n_samples);
      g_autofree char *name = name_holder (waste, member);
      guint number = GPOINTER_TO_UINT (g_hash_table_lookup (numbers, name));

      if (number == 0)
        {
          number = holders->len + 1;
          g_hash_table_insert (numbers, name, GUINT_TO_POINTER (number));
          g_array_append_vals (holders, &(HsWasteHolder){ g_steal_pointer (&name), member, 0 }, 1);
        }
      g_array_index (holders, HsWasteHolder, number - 1).count++;
    }

  for (guint i = 0; i < holders->len && n_samples > 0; i++)
    {
      uint32_t *count = &g_array_index (holders, HsWasteHolder, i).count;

      *count = (uint32_t) ((uint64_t) *count * item->count / n_samples);
    }
  g_array_sort (holders, compare_holders);
  return holders;
}

char *
hs_waste_describe_holders (const HsWaste *waste, const HsWasteItem *item)
{
  g_autoptr (GArray) holders = hs_waste_holders (waste, item);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (holders->len, DESCRIBED_HOLDERS); i++)
    {
      const HsWasteHolder *holder = &g_array_index (holders, HsWasteHolder, i);
      const uint64_t percent = (200ULL * holder->count + item->count) / (2ULL * item->count);

      if (i > 0 && percent < 2)
        break;
      g_string_append_printf (text, i > 0 ? ", %s" : "%s", holder->name);
      if (percent < 100)
        /* Translators: a whole percentage after the name of a field. */
        g_string_append_printf (text, _ (" (%u%%)"), (guint) percent);
    }
  return g_string_free (text, FALSE);
}
