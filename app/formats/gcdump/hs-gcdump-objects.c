/* Turns the file's nodes into objects, in two passes. The first sets aside groups of roots and free
 * space, makes the classes, and gathers what tells Mono from CoreCLR. The second fills the columns
 * with sizes rounded as that runtime rounds them. */

#include "formats/gcdump/hs-gcdump-names.h"
#include "formats/gcdump/hs-gcdump-private.h"

#include <glib/gi18n.h>

/* CoreCLR states a string's size to the character, so a run of round ones is no chance. */
#define STRINGS_THAT_TELL_MONO 16U

typedef enum
{
  ROLE_UNSEEN,
  ROLE_OBJECT,
  ROLE_GROUP,
  ROLE_FREE_SPACE,
} Role;

/* What became of one of the file's types. Several may share a class. */
typedef struct
{
  Role role;
  HsTypeId type;
  bool is_com_object;
} Resolution;

typedef struct
{
  HsHeap *heap;
  HsGcdump *dump;
  HsGcdumpCensus *census;
  Resolution *resolutions;
  GTree *classes; /* "assembly/name" -> HsTypeId + 1. No choice of names slows a tree down. */
  GTree *loaders; /* Assembly -> HsLoaderId + 1 */
  uint32_t n_objects;
  uint64_t n_children;
} Reader;

static int
compare_text (const void *left, const void *right, void *data)
{
  return strcmp (left, right);
}

static HsLoaderId
find_loader (Reader *reader, const char *assembly)
{
  uint32_t number = GPOINTER_TO_UINT (g_tree_lookup (reader->loaders, assembly));

  if (number == 0)
    {
      number = 1 + hs_heap_add_loader (reader->heap,
                                       *assembly != '\0' ? assembly : _ ("Unknown assembly"),
                                       HS_NO_OBJECT);
      g_tree_insert (reader->loaders, g_strdup (assembly), GUINT_TO_POINTER (number));
    }
  return number - 1;
}

static HsTypeId
find_class (Reader *reader, const char *name, const char *assembly, GError **error)
{
  g_autofree char *key = g_strconcat (assembly, "/", name, NULL);
  const uint32_t number = GPOINTER_TO_UINT (g_tree_lookup (reader->classes, key));

  if (number != 0)
    return number - 1;

  uint32_t *smallest = hs_vector_push (&reader->dump->smallest, uint32_t, error);
  const HsTypeId id = smallest != NULL ? hs_heap_add_type (reader->heap, name, error) : HS_NO_TYPE;
  if (id == HS_NO_TYPE)
    return HS_NO_TYPE;

  HsType *type = hs_heap_edit_type (reader->heap, id);
  *smallest = UINT32_MAX;
  type->loader = find_loader (reader, assembly);
  if (g_str_has_suffix (name, "]"))
    type->flags = HS_TYPE_ARRAY | HS_TYPE_VARIABLE_SIZE;
  else if (g_str_equal (name, "System.String"))
    type->flags = HS_TYPE_STRING | HS_TYPE_VARIABLE_SIZE;
  g_tree_insert (reader->classes, g_steal_pointer (&key), GUINT_TO_POINTER (id + 1));
  return id;
}

/* PerfView lists the garbage collector's fillers as objects of the core library. */
static bool
is_free_space (const char *name, const char *assembly)
{
  return g_str_equal (name, "Free") && (*assembly == '\0' || g_str_equal (assembly, "mscorlib") ||
                                        g_str_equal (assembly, "System.Private.CoreLib"));
}

static bool
resolve (Reader *reader, uint32_t index, GError **error)
{
  const HsGcdumpFile *file = &reader->dump->file;
  const HsGcdumpType *stored = &hs_vector_at (&file->types, HsGcdumpType, index);
  g_autofree char *stored_name = hs_gcdump_file_text (file, stored->name);
  g_autofree char *module = hs_gcdump_file_text (file, stored->module);
  g_autofree char *assembly = hs_gcdump_assembly_name (module);
  g_autofree char *name = *stored_name != '\0' ? hs_gcdump_class_name (stored_name)
                                               : g_strdup_printf ("Type(0x%x)", index);
  const HsGcdumpNameKind kind = hs_gcdump_name_kind (stored_name);
  Resolution *resolution = &reader->resolutions[index];

  if (kind == HS_GCDUMP_NAME_GROUP)
    resolution->role = ROLE_GROUP;
  else if (is_free_space (name, assembly))
    resolution->role = ROLE_FREE_SPACE;
  else
    *resolution = (Resolution){ ROLE_OBJECT, find_class (reader, name, assembly, error),
                                kind == HS_GCDUMP_NAME_COM_OBJECT };
  if (g_str_equal (name, "System.String"))
    reader->census->core_library = stored->module;
  return resolution->type != HS_NO_TYPE;
}

static void
count_object (Reader *reader, const HsGcdumpNode *node, const Resolution *resolution)
{
  HsGcdumpCensus *census = reader->census;
  HsType *type = hs_heap_edit_type (reader->heap, resolution->type);
  uint32_t *smallest = &hs_vector_at (&reader->dump->smallest, uint32_t, resolution->type);
  const uint32_t size = hs_gcdump_file_heap_size (&reader->dump->file, node);

  /* dotnet-gcdump drops the outer class from a nested one's name, so two can share it. */
  if (*smallest != UINT32_MAX && *smallest != size)
    type->flags |= HS_TYPE_VARIABLE_SIZE;
  *smallest = MIN (*smallest, size);

  census->n_com_objects += resolution->is_com_object;
  census->n_without_address += hs_gcdump_file_address (&reader->dump->file, node->index) == 0;
  if (type->flags & HS_TYPE_STRING)
    {
      census->n_strings++;
      census->n_rounded_strings += size % 8 == 0;
      return;
    }
  census->smallest_size = MIN (census->smallest_size, size);
  census->has_4_byte_sizes |= !(type->flags & HS_TYPE_ARRAY) && size % 8 == 4;
}

static bool
classify_node (Reader *reader, uint32_t index, GError **error)
{
  HsGcdump *dump = reader->dump;
  HsGcdumpNode node;

  dump->node_objects[index] = HS_NO_OBJECT;

  /* Each child takes a byte at least. Only nodes that overlap could have more between them, and
   * following those would take quadratic time. */
  if (!hs_gcdump_file_node (&dump->file, index, &node) ||
      node.n_children > dump->file.blob_size - reader->n_children)
    {
      reader->census->n_unreadable++;
      return true;
    }
  reader->n_children += node.n_children;
  if (node.type == HS_GCDUMP_UNDEFINED_TYPE)
    {
      reader->census->n_undefined += hs_gcdump_file_address (&dump->file, index) != 0;
      return true;
    }

  const Resolution *resolution = &reader->resolutions[node.type];
  if (resolution->role == ROLE_UNSEEN && !resolve (reader, node.type, error))
    return false;
  reader->census->stated_bytes += (uint64_t) node.size;
  if (resolution->role == ROLE_GROUP)
    dump->node_objects[index] = HS_GCDUMP_GROUP;
  else if (resolution->role == ROLE_FREE_SPACE)
    reader->heap->free_bytes += (uint32_t) node.size;
  else
    {
      count_object (reader, &node, resolution);
      dump->node_objects[index] = reader->n_objects++;
    }
  return true;
}

/* The file names no runtime. Mono has no object header, so its objects can be a word smaller than
 * CoreCLR's, and it states sizes rounded. */
static void
settle_runtime (Reader *reader)
{
  const HsGcdumpCensus *census = reader->census;
  HsGcdump *dump = reader->dump;

  dump->pointer_size = dump->file.pointer_size;
  if (dump->pointer_size == 0)
    dump->pointer_size = census->has_4_byte_sizes ? 4 : 8;

  const bool has_exact_strings = census->n_rounded_strings < census->n_strings;
  const bool is_mono = !has_exact_strings && (census->smallest_size == 2 * dump->pointer_size ||
                                              census->n_strings >= STRINGS_THAT_TELL_MONO);
  reader->heap->runtime = is_mono ? &hs_mono_runtime : &hs_clr_runtime;
  reader->heap->alignment = is_mono ? 8 : dump->pointer_size;
}

HS_DEFINE_COMPARE (compare_segments, HsGcdumpSegment, start)

/* In the order of HsGcdumpSegment's generations. */
static void
add_spaces (HsHeap *heap, HsVector *segments)
{
  if (segments->length == 0)
    return;
  hs_vector_sort (segments, sizeof (HsGcdumpSegment), compare_segments);
  hs_heap_add_space (heap, "gen0", _ ("Generation 0"));
  hs_heap_add_space (heap, "gen1", _ ("Generation 1"));
  hs_heap_add_space (heap, "gen2", _ ("Generation 2"));
  hs_heap_add_space (heap, "loh", _ ("Large object heap"));
  hs_heap_add_space (heap, "poh", _ ("Pinned object heap"));
  hs_heap_add_space (heap, "other", _ ("Outside the recorded segments"));
}

static HsSpaceId
find_space (const HsVector *segments, uint64_t address)
{
  const HsGcdumpSegment *segment = segments->items;

  for (uint64_t left = segments->length; left > 1; left -= left / 2)
    if (segment[left / 2].start <= address)
      segment += left / 2;
  if (address < segment->start || address >= segment->end)
    return HS_GCDUMP_GENERATIONS;

  HsSpaceId generation = HS_GCDUMP_GENERATIONS - 1;
  while (generation > 0 && address >= segment->generation_ends[generation])
    generation--;
  return generation;
}

static bool
fill_columns (Reader *reader, HsProgress *progress, GError **error)
{
  HsHeap *heap = reader->heap;
  HsGcdump *dump = reader->dump;

  add_spaces (heap, &dump->file.segments);
  if (!hs_heap_make_columns (heap, reader->n_objects, error) ||
      (dump->object_nodes = hs_big_new (uint32_t, reader->n_objects, error)) == NULL)
    return false;
  for (uint32_t index = 0; index < dump->file.n_nodes; index++)
    {
      const HsObject object = dump->node_objects[index];
      HsGcdumpNode node;

      if (!hs_progress_step (progress, index, error))
        return false;
      if (object >= heap->n_objects)
        continue;
      dump->object_nodes[object] = index;

      /* The file may have changed since the first pass. */
      if (!hs_gcdump_file_node (&dump->file, index, &node) ||
          reader->resolutions[node.type].role != ROLE_OBJECT)
        continue;
      hs_heap_set_object (
          heap, object, reader->resolutions[node.type].type,
          heap->spaces->len > 0
              ? find_space (&dump->file.segments, hs_gcdump_file_address (&dump->file, index))
              : 0);
      if (!hs_size_column_set (
              &heap->object_sizes, object,
              hs_gcdump_round_size (heap, hs_gcdump_file_heap_size (&dump->file, &node)), error))
        return false;
    }
  return true;
}

bool
hs_gcdump_read_objects (HsHeap *heap, HsGcdumpCensus *census, HsProgress *progress, GError **error)
{
  HsGcdump *dump = heap->runtime_data;
  g_autoptr (GTree) classes = g_tree_new_full (compare_text, NULL, g_free, NULL);
  g_autoptr (GTree) loaders = g_tree_new_full (compare_text, NULL, g_free, NULL);
  hs_autobig Resolution *resolutions = hs_big_new (Resolution, dump->file.types.length, error);
  Reader reader = { heap, dump, census, resolutions, classes, loaders, 0, 0 };

  if (resolutions == NULL || !hs_heap_check_object_count (dump->file.n_nodes, error) ||
      (dump->node_objects = hs_big_new (HsObject, dump->file.n_nodes, error)) == NULL)
    return false;
  hs_progress_begin (progress, _ ("Reading objects"), 2 * (uint64_t) dump->file.n_nodes);
  for (uint32_t index = 0; index < dump->file.n_nodes; index++)
    if (!hs_progress_step (progress, index, error) || !classify_node (&reader, index, error))
      return false;
  settle_runtime (&reader);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    hs_heap_edit_type (heap, type)->padding =
        (uint32_t) hs_gcdump_padding (heap, type, hs_vector_at (&dump->smallest, uint32_t, type));
  return fill_columns (&reader, progress, error);
}
