/* Divides the dominator tree level by level. A child that is large enough to be seen gets an entry
 * of its own, and the smaller ones are grouped by class. Only entries that will be drawn are
 * divided further. */

#include "analysis/dominators/hs-outline.h"

#include "analysis/hs-analysis-private.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-ref-count.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* An entry holds at least this fraction of the whole. */
#define SMALLEST_SHARE 120
#define MAX_DEPTH 5
#define ENOUGH_ENTRIES 120

#define NO_ENTRY UINT32_MAX

typedef struct
{
  uint64_t retained;
  uint32_t entry; /* Its group, once that is known to be large enough. */
} TypeSum;

typedef struct
{
  HsOutline *outline;
  const HsAnalysis *analysis;
  const HsHeap *heap;
  const HsDominatorTree *tree;
  uint64_t threshold;
  TypeSum *sums;  /* By type, for the entry being divided. */
  GArray *summed; /* The HsTypeId whose sums are in use. */
  HsVector small; /* HsPlace: what is too small to stand alone. */
  uint64_t n_steps;
  HsProgress *progress;
} Builder;

static HsOutlineEntry *
entry_at (const Builder *builder, uint32_t index)
{
  return &g_array_index (builder->outline->entries, HsOutlineEntry, index);
}

static uint32_t
add_entry (Builder *builder, HsOutlineKind kind, HsTypeId type, uint32_t depth)
{
  const HsOutlineEntry entry = {
    .kind = kind, .object = HS_NO_OBJECT, .type = type, .depth = depth
  };

  g_array_append_val (builder->outline->entries, entry);
  return builder->outline->entries->len - 1;
}

static bool
add_member (Builder *builder, uint32_t index, HsPlace place, GError **error)
{
  HsOutlineEntry *entry = entry_at (builder, index);

  entry->retained += hs_dominator_tree_retained (builder->tree, place);
  return hs_vector_append_u32 (&entry->places, place, error);
}

static HsTypeId
type_at (const Builder *builder, HsPlace place)
{
  const HsObject node = hs_dominator_tree_node (builder->tree, place);

  return hs_node_is_object (node) ? hs_heap_type_id (builder->heap, node) : HS_NO_TYPE;
}

/* Gives @place an entry of its own, or keeps it for a group. */
static bool
take_part (Builder *builder, HsPlace place, uint32_t depth, GError **error)
{
  const uint64_t retained = hs_dominator_tree_retained (builder->tree, place);
  const HsTypeId type = type_at (builder, place);

  if (retained == 0)
    return true;
  if (type == HS_NO_TYPE || retained >= builder->threshold)
    return add_member (builder,
                       add_entry (builder,
                                  type == HS_NO_TYPE ? HS_OUTLINE_UNREACHABLE : HS_OUTLINE_OBJECT,
                                  type, depth),
                       place, error);
  if (builder->sums[type].retained == 0)
    g_array_append_val (builder->summed, type);
  builder->sums[type].retained += retained;
  return hs_vector_append_u32 (&builder->small, place, error);
}

/* Whether @place only serves to hold the contents of @holder. */
static bool
is_inner (const Builder *builder, HsPlace holder, HsTypeId holder_type, HsPlace place)
{
  if (holder_type == HS_NO_TYPE)
    return false;

  const HsTypeId type = type_at (builder, place);
  const HsTypeFlags flags = hs_heap_type (builder->heap, type)->flags;
  if (!(hs_heap_type (builder->heap, holder_type)->flags & HS_TYPE_COLLECTION))
    return type == holder_type && !(flags & HS_TYPE_VARIABLE_SIZE);
  return (flags & HS_TYPE_COLLECTION_PART) ||
         ((flags & HS_TYPE_ARRAY) && !(flags & HS_TYPE_PRIMITIVE_ARRAY) &&
          hs_dominator_tree_parent (builder->tree, place) == holder);
}

static bool
take_contents (Builder *builder, HsPlace holder, uint32_t depth, GError **error)
{
  const HsTypeId holder_type = type_at (builder, holder);

  for (HsPlace place = holder + 1; place < hs_dominator_tree_end (builder->tree, holder);)
    {
      if (!hs_progress_step (builder->progress, builder->n_steps++, error))
        return false;
      if (is_inner (builder, holder, holder_type, place))
        place++;
      else if (take_part (builder, place, depth, error))
        place = hs_dominator_tree_end (builder->tree, place);
      else
        return false;
    }
  return true;
}

static bool
group_small_parts (Builder *builder, uint32_t depth, GError **error)
{
  uint32_t rest = NO_ENTRY;

  for (guint i = 0; i < builder->summed->len; i++)
    {
      const HsTypeId type = g_array_index (builder->summed, HsTypeId, i);
      TypeSum *sum = &builder->sums[type];

      if (sum->retained < builder->threshold && rest == NO_ENTRY)
        rest = add_entry (builder, HS_OUTLINE_REST, HS_NO_TYPE, depth);
      sum->entry = sum->retained < builder->threshold
                       ? rest
                       : add_entry (builder, HS_OUTLINE_GROUP, type, depth);
      sum->retained = 0;
    }
  for (uint64_t i = 0; i < builder->small.length; i++)
    {
      const HsPlace place = hs_vector_at (&builder->small, HsPlace, i);

      if (!hs_progress_step (builder->progress, builder->n_steps++, error) ||
          !add_member (builder, builder->sums[type_at (builder, place)].entry, place, error))
        return false;
    }
  g_array_set_size (builder->summed, 0);
  builder->small.length = 0;
  return true;
}

static int
compare_entries (const void *left, const void *right, void *data)
{
  const HsOutlineEntry *a = left;
  const HsOutlineEntry *b = right;

  return HS_COMPARE (b->retained, a->retained);
}

static char *
make_label (const HsHeap *heap, const HsOutlineEntry *entry, const char *via)
{
  g_autofree char *count = hs_format_count (entry->places.length);

  if (entry->kind == HS_OUTLINE_UNREACHABLE)
    return g_strdup (_ ("Unreachable objects"));
  if (entry->kind == HS_OUTLINE_GROUP)
    return g_strdup_printf ("%s × %s", hs_heap_type (heap, entry->type)->simple_name, count);
  if (entry->kind == HS_OUTLINE_REST)
    return g_strdup_printf (
        ngettext ("%s other object", "%s other objects", hs_plural (entry->places.length)), count);

  g_autofree char *object = hs_describe_object (heap, entry->object);
  return g_strconcat (via, *via != '\0' ? ": " : "", object, NULL);
}

static bool
finish_children (Builder *builder, const HsOutlineEntry *parent, GError **error)
{
  g_autoptr (GArray) objects = g_array_new (FALSE, FALSE, sizeof (HsObject));
  HsOutlineEntry *children = entry_at (builder, parent->first_child);
  g_auto (GStrv) names = NULL;
  guint n_named = 0;

  g_qsort_with_data (children, (int) parent->n_children, sizeof *children, compare_entries, NULL);
  for (HsOutlineEntry *child = children; child < children + parent->n_children; child++)
    if (child->kind != HS_OUTLINE_UNREACHABLE && child->places.length == 1)
      {
        child->kind = HS_OUTLINE_OBJECT;
        child->object =
            hs_dominator_tree_node (builder->tree, hs_vector_at (&child->places, HsPlace, 0));
        child->type = hs_heap_type_id (builder->heap, child->object);
        g_array_append_val (objects, child->object);
      }
  if (parent->kind == HS_OUTLINE_OBJECT && objects->len > 0 &&
      (names = hs_name_references (builder->analysis, parent->object,
                                   &g_array_index (objects, HsObject, 0), objects->len,
                                   builder->progress, error)) == NULL)
    return false;
  for (HsOutlineEntry *child = children; child < children + parent->n_children; child++)
    child->label =
        make_label (builder->heap, child,
                    names != NULL && child->kind == HS_OUTLINE_OBJECT ? names[n_named++] : "");
  return true;
}

/* A group that is the whole divides into its members; anything else into what its members hold. */
static bool
divide (Builder *builder, uint32_t index, const HsVector *members, GError **error)
{
  const HsOutlineKind kind = entry_at (builder, index)->kind;
  const bool into_members = index == 0 && (kind == HS_OUTLINE_GROUP || kind == HS_OUTLINE_REST);
  const uint32_t depth = entry_at (builder, index)->depth + 1;
  const uint32_t first_child = builder->outline->entries->len;

  for (uint64_t i = 0; i < members->length; i++)
    if (!hs_progress_step (builder->progress, builder->n_steps++, error) ||
        !(into_members ? take_part : take_contents) (builder, hs_vector_at (members, HsPlace, i),
                                                     depth, error))
      return false;
  if (!group_small_parts (builder, depth, error))
    return false;

  HsOutlineEntry *entry = entry_at (builder, index);
  entry->first_child = first_child;
  entry->n_children = builder->outline->entries->len - first_child;
  return finish_children (builder, entry, error);
}

static void
clear_entry (void *data)
{
  HsOutlineEntry *entry = data;

  hs_vector_clear (&entry->places);
  g_free (entry->label);
}

static bool
divide_all (Builder *builder, const HsVector *members, GError **error)
{
  const GArray *entries = builder->outline->entries;

  if (!divide (builder, 0, members, error))
    return false;
  for (uint32_t i = 1; i < entries->len && entries->len < ENOUGH_ENTRIES; i++)
    {
      const HsOutlineEntry entry = *entry_at (builder, i);

      if (entry.depth < MAX_DEPTH && entry.kind != HS_OUTLINE_REST &&
          entry.retained >= 2 * builder->threshold && !divide (builder, i, &entry.places, error))
        return false;
    }
  return true;
}

static HsOutline *
outline_new (HsAnalysis *analysis, const HsOutlineEntry *whole, HsProgress *progress,
             GError **error)
{
  g_autoptr (HsOutline) outline = g_atomic_rc_box_new0 (HsOutline);
  const HsHeap *heap = hs_analysis_heap (analysis);
  hs_autobig TypeSum *sums = hs_big_new (TypeSum, hs_heap_n_types (heap), error);
  g_autoptr (GArray) summed = g_array_new (FALSE, FALSE, sizeof (HsTypeId));
  const HsOutlineEntry first = { .kind = whole->kind,
                                 .object = whole->object,
                                 .type = whole->type,
                                 .label = g_strdup (whole->label),
                                 .retained = whole->retained };
  Builder builder = { .outline = outline,
                      .analysis = analysis,
                      .heap = heap,
                      .tree = hs_analysis_tree (analysis),
                      .threshold = whole->retained / SMALLEST_SHARE + 1,
                      .sums = sums,
                      .summed = summed,
                      .progress = progress };

  outline->analysis = hs_analysis_ref (analysis);
  outline->entries = g_array_new (FALSE, FALSE, sizeof (HsOutlineEntry));
  g_array_set_clear_func (outline->entries, clear_entry);
  g_array_append_val (outline->entries, first);
  hs_progress_begin (progress, _ ("Mapping the heap"), 0);

  const bool is_done = sums != NULL && divide_all (&builder, &whole->places, error) &&
                       hs_heap_check_file (heap, error);
  hs_vector_clear (&builder.small);
  return is_done ? g_steal_pointer (&outline) : NULL;
}

HsOutline *
hs_outline_new (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  HsPlace top = 0;
  const HsOutlineEntry whole = { .kind = HS_OUTLINE_HEAP,
                                 .object = HS_NO_OBJECT,
                                 .type = HS_NO_TYPE,
                                 .label = _ ("Whole heap"),
                                 .retained = hs_analysis_retained (analysis, HS_NODE_TOP),
                                 .places = { .items = &top, .length = 1 } };

  return outline_new (analysis, &whole, progress, error);
}

HsOutline *
hs_outline_new_within (const HsOutline *outer, uint32_t index, HsProgress *progress, GError **error)
{
  return outline_new (outer->analysis, hs_outline_entry (outer, index), progress, error);
}

bool
hs_outline_can_open (const HsOutline *outline, uint32_t index)
{
  const HsOutlineEntry *entry = hs_outline_entry (outline, index);

  if (index == 0)
    return false;
  if (entry->kind == HS_OUTLINE_OBJECT)
    return hs_analysis_has_children (outline->analysis, entry->object);
  return entry->retained < hs_outline_entry (outline, 0)->retained ||
         entry->kind == HS_OUTLINE_UNREACHABLE;
}

static void
clear_outline (void *data)
{
  HsOutline *outline = data;

  g_array_unref (outline->entries);
  hs_analysis_unref (outline->analysis);
}

HS_DEFINE_REF_COUNTED (HsOutline, outline, hs_outline, clear_outline)
