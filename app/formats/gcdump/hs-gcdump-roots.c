/* A .gcdump file keeps its roots under nodes that are no objects, such as "[static vars]". This
 * file walks those groups breadth first and tells the kind of each root from its group's name. It
 * walks twice, so that static fields come first. */

#include "formats/gcdump/hs-gcdump-names.h"
#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

#define STATIC_PREFIX "[static var "

/* The first row whose words are in a group's name, in lower case, names its roots. */
static const struct
{
  const char *words;
  HsRoot kind;
} kinds[] = {
  { .words = "weak", .kind = { .name = N_ ("weak handle"), .strength = HS_STRENGTH_WEAK } },

  /* The file keeps the values and drops the keys, so these count only where nothing else holds.
   */
  { .words = "dependent",
    .kind = { .name = N_ ("dependent handle (its key is not recorded)"),
              .strength = HS_STRENGTH_GUESSED,
              .rank = HS_RANK_INCIDENTAL } },
  { .words = "pinned local",
    .kind = { .name = N_ ("pinned local variable"), .rank = HS_RANK_LOCAL } },
  { .words = "local var", .kind = { .name = N_ ("local variable"), .rank = HS_RANK_LOCAL } },
  { .words = "static var", .kind = { .name = N_ ("unnamed static field") } },
  { .words = "finaliz",
    .kind = { .name = N_ ("finalizer queue"),
              .strength = HS_STRENGTH_FINALIZER,
              .rank = HS_RANK_INTERNAL } },
  { .words = "pinn", .kind = { .name = N_ ("pinned handle") } },
  { .words = "strong", .kind = { .name = N_ ("strong handle") } },
  { .words = "com/winrt", .kind = { .name = N_ ("COM wrapper") } },
  { .words = "other handles", .kind = { .name = N_ ("runtime handle"), .rank = HS_RANK_INTERNAL } },
};

typedef struct
{
  uint32_t node;
  bool is_in_thread; /* Below "[thread static vars]". */
} Group;

/* dotnet-gcdump puts the type of the value, not the declaring class, before the name of one of
 * CoreCLR's static fields. Left there it would send the reader to the wrong class. */
static HsRoot
name_static (HsHeap *heap, const char *name, bool is_in_thread)
{
  g_autofree char *stored = g_strndup (name, strlen (name) - g_str_has_suffix (name, "]"));
  g_autofree char *field = hs_gcdump_class_name (stored);
  const char *dot = strrchr (field, '.');
  const bool names_value = dot != NULL && heap->runtime == &hs_clr_runtime &&
                           hs_gcdump_is_from_dotnet_gcdump (heap->runtime_data);

  return (HsRoot){ .kind = is_in_thread ? HS_REFERENCE_THREAD_STATIC : HS_REFERENCE_STATIC,
                   .owner = HS_NO_TYPE,
                   .name = hs_heap_keep (heap, names_value ? dot + 1 : field) };
}

static HsRoot
name_roots (HsHeap *heap, const char *name, bool is_in_thread)
{
  if (g_str_has_prefix (name, STATIC_PREFIX))
    return name_static (heap, name + strlen (STATIC_PREFIX), is_in_thread);
  if (g_str_has_prefix (name, "[CCW "))
    return (HsRoot){ .name = _ ("COM wrapper") };

  g_autofree char *lower = g_ascii_strdown (name, -1);
  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (strstr (lower, kinds[i].words) != NULL)
      return (HsRoot){ .name = gettext (kinds[i].kind.name),
                       .strength = kinds[i].kind.strength,
                       .rank = kinds[i].kind.rank };
  return (HsRoot){ .name = hs_heap_keep_name (heap, name) };
}

/* What the groups of one type have in common. It is worked out once, as a name can be long. */
typedef struct
{
  HsRoot kind;
  bool is_static;
  bool holds_thread_statics;
} GroupType;

typedef struct
{
  HsHeap *heap;
  HsGcdump *dump;
  GroupType *types; /* Two for each of the file's: outside a thread and in one. */
  HsVector groups;  /* Group, in the order they were found. */
} Walk;

static const GroupType *
get_group_type (Walk *walk, const HsGcdumpNode *node, bool is_in_thread)
{
  const HsGcdumpFile *file = &walk->dump->file;
  GroupType *type = &walk->types[2 * (uint64_t) node->type + is_in_thread];

  if (type->kind.name == NULL)
    {
      g_autofree char *name =
          hs_gcdump_file_text (file, hs_vector_at (&file->types, HsGcdumpType, node->type).name);

      *type = (GroupType){ name_roots (walk->heap, name, is_in_thread),
                           g_str_has_prefix (name, STATIC_PREFIX),
                           g_str_equal (name, "[thread static vars]") };
    }
  return type;
}

static bool
enter_group (Walk *walk, Group group, GError **error)
{
  if (hs_gcdump_node_object (walk->dump, group.node) != HS_GCDUMP_GROUP)
    return true;
  walk->dump->node_objects[group.node] = HS_NO_OBJECT;
  return hs_vector_append (&walk->groups, &group, 1, sizeof group, error);
}

/* Enters the groups in @group, and adds its roots if it is of the kind that is wanted now. */
static bool
visit_group (Walk *walk, Group group, bool wants_statics, GError **error)
{
  const HsGcdump *dump = walk->dump;
  HsGcdumpNode node;
  uint32_t child;

  if (!hs_gcdump_file_node (&dump->file, group.node, &node))
    return true;

  const GroupType *type = get_group_type (walk, &node, group.is_in_thread);
  while (hs_gcdump_node_next_child (&node, &child))
    {
      const HsObject object = hs_gcdump_node_object (dump, child);
      HsRoot root = type->kind;
      const Group inner = { child, group.is_in_thread || type->holds_thread_statics };

      root.object = object;
      if (object == HS_GCDUMP_GROUP && !enter_group (walk, inner, error))
        return false;
      if (object < walk->heap->n_objects && type->is_static == wants_statics &&
          !hs_heap_add_ranked_root (walk->heap, root, error))
        return false;
    }
  return true;
}

static bool
visit_groups (Walk *walk, bool wants_statics, HsProgress *progress, GError **error)
{
  for (uint64_t i = 0; i < walk->groups.length; i++)
    if (!hs_progress_step (progress, i, error) ||
        !visit_group (walk, hs_vector_at (&walk->groups, Group, i), wants_statics, error))
      return false;
  return true;
}

static bool
enter_top (Walk *walk, GError **error)
{
  const HsGcdumpFile *file = &walk->dump->file;

  if (!enter_group (walk, (Group){ .node = file->root }, error))
    return false;
  if (walk->groups.length > 0)
    return true;

  /* The top is written last. Groups that came before a cut still name their roots. */
  walk->heap->roots_lost = true;
  for (uint32_t node = 0; node < file->n_nodes; node++)
    if (!enter_group (walk, (Group){ .node = node }, error))
      return false;
  return true;
}

bool
hs_gcdump_read_roots (HsHeap *heap, HsProgress *progress, GError **error)
{
  HsGcdump *dump = heap->runtime_data;
  hs_autobig GroupType *types = hs_big_new (GroupType, 2 * dump->file.types.length, error);
  Walk walk = { heap, dump, types, { 0 } };

  /* Static fields come first: of an object's roots, they say most. */
  hs_progress_begin (progress, _ ("Reading roots"), 0);
  const bool done = types != NULL && enter_top (&walk, error) &&
                    visit_groups (&walk, true, progress, error) &&
                    visit_groups (&walk, false, progress, error);
  hs_vector_clear (&walk.groups);
  return done;
}
