#include "heap/hs-heap-builder.h"

#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "base/hs-parallel.h"
#include "heap/hs-object.h"
#include "heap/hs-type-name.h"

#include <glib/gi18n.h>

#define MAX_SPACES 32U

static const HsLanguage plain_language;
static const HsRuntime unknown_runtime = { .id = "unknown",
                                           .name = N_ ("Unknown runtime"),
                                           .language = &plain_language };

HsHeap *
hs_heap_new (HsMappedFile *file, const char *display_name)
{
  HsHeap *heap = g_atomic_rc_box_new0 (HsHeap);

  heap->file = hs_mapped_file_ref (file);
  heap->strings = g_string_chunk_new (1 << 16);
  heap->display_name = hs_heap_keep_name (heap, display_name);
  heap->runtime = &unknown_runtime;
  heap->alignment = 8;
  heap->version = "";
  heap->traits = "";
  heap->complete = true;
  heap->facts = g_array_new (FALSE, FALSE, sizeof (HsFact));
  heap->warnings = g_ptr_array_new_with_free_func (g_free);
  heap->dump_names = g_ptr_array_new_with_free_func (g_free);
  heap->types = g_array_new (FALSE, FALSE, sizeof (HsType));
  heap->loaders = g_array_new (FALSE, FALSE, sizeof (HsLoader));
  heap->spaces = g_array_new (FALSE, FALSE, sizeof (HsSpace));
  hs_heap_add_loader (heap, _ ("Boot class loader"), HS_NO_OBJECT);
  return heap;
}

const char *
hs_heap_keep (HsHeap *heap, const char *text)
{
  return g_string_chunk_insert_const (heap->strings, text);
}

const char *
hs_heap_keep_name (HsHeap *heap, const char *name)
{
  if (hs_text_is_plain (name))
    return hs_heap_keep (heap, name);

  g_autofree char *escaped = hs_text_escape (name);
  return hs_heap_keep (heap, escaped);
}

const char *
hs_heap_keep_printf (HsHeap *heap, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return hs_heap_keep_name (heap, text);
}

bool
hs_heap_check_type_count (uint64_t n_types, GError **error)
{
  return hs_check_limit (n_types, HS_MAX_TYPES, error,
                         _ ("The dump has more classes than the limit of %s"));
}

HsTypeId
hs_heap_add_type (HsHeap *heap, const char *name, GError **error)
{
  const HsType type = { .super = HS_NO_TYPE, .class_object = HS_NO_OBJECT };

  if (!hs_heap_check_type_count (heap->types->len + 1ULL, error))
    return HS_NO_TYPE;
  g_array_append_val (heap->types, type);
  hs_heap_rename_type (heap, heap->types->len - 1, name);
  return heap->types->len - 1;
}

HsType *
hs_heap_edit_type (HsHeap *heap, HsTypeId type)
{
  return &g_array_index (heap->types, HsType, type);
}

void
hs_heap_rename_type (HsHeap *heap, HsTypeId type, const char *name)
{
  HsType *edited = hs_heap_edit_type (heap, type);

  edited->name = edited->definition = hs_heap_keep_name (heap, name);

  g_autofree char *package = hs_type_name_package (edited->name);
  g_autofree char *simple_name = hs_type_name_simple (edited->name);
  edited->package = hs_heap_keep (heap, package);
  edited->simple_name = hs_heap_keep (heap, simple_name);
}

HsLoaderId
hs_heap_add_loader (HsHeap *heap, const char *name, HsObject object)
{
  const HsLoader loader = { hs_heap_keep_name (heap, name), object };

  g_array_append_val (heap->loaders, loader);
  return heap->loaders->len - 1;
}

HsSpaceId
hs_heap_add_space (HsHeap *heap, const char *id, const char *label)
{
  const HsSpace space = { hs_heap_keep_name (heap, id), hs_heap_keep_name (heap, label) };

  if (heap->spaces->len < MAX_SPACES)
    g_array_append_val (heap->spaces, space);
  return (HsSpaceId) (heap->spaces->len - 1);
}

bool
hs_heap_check_object_count (uint64_t n_objects, GError **error)
{
  return hs_check_limit (n_objects, HS_MAX_OBJECTS, error,
                         _ ("The dump has more objects than the limit of %s"));
}

bool
hs_heap_check_dump_count (uint64_t n_dumps, GError **error)
{
  return hs_check_limit (n_dumps, HS_MAX_DUMPS, error,
                         _ ("The file holds more dumps than the limit of %s"));
}

bool
hs_heap_make_columns (HsHeap *heap, uint64_t n_objects, GError **error)
{
  if (!hs_heap_check_object_count (n_objects, error))
    return false;
  heap->n_objects = (uint32_t) n_objects;
  heap->object_types = hs_big_new (HsTypeId, n_objects, error);
  if (heap->object_types == NULL ||
      !hs_size_column_init (&heap->object_sizes, heap->n_objects, error))
    return false;
  if (heap->spaces->len == 0)
    return true;
  heap->object_spaces = hs_big_new (HsSpaceId, n_objects, error);
  return heap->object_spaces != NULL;
}

uint32_t
hs_heap_raw_columns (const HsHeap *heap, HsRawColumn columns[HS_MAX_RAW_COLUMNS])
{
  columns[0] = (HsRawColumn){ heap->object_types, sizeof *heap->object_types };
  columns[1] = (HsRawColumn){ heap->object_sizes.cells, sizeof *heap->object_sizes.cells };
  columns[2] = (HsRawColumn){ heap->object_spaces, sizeof *heap->object_spaces };
  return heap->object_spaces != NULL ? 3 : 2;
}

bool
hs_heap_add_root (HsHeap *heap, HsObject object, HsStrength strength, const char *label,
                  GError **error)
{
  return hs_heap_add_ranked_root (
      heap,
      (HsRoot){ .object = object, .strength = strength, .rank = HS_RANK_LASTING, .name = label },
      error);
}

bool
hs_heap_add_ranked_root (HsHeap *heap, HsRoot root, GError **error)
{
  return root.object == HS_NO_OBJECT ||
         hs_vector_append (&heap->roots, &root, 1, sizeof root, error);
}

bool
hs_heap_add_native (HsHeap *heap, HsObject object, uint64_t bytes, GError **error)
{
  const HsNativeSize size = { object, bytes };

  return hs_vector_append (&heap->native, &size, 1, sizeof size, error);
}

void
hs_heap_add_fact (HsHeap *heap, const char *id, const char *label, const char *value)
{
  const HsFact fact = { hs_heap_keep (heap, id), hs_heap_keep (heap, label),
                        hs_heap_keep_name (heap, value) };

  g_array_append_val (heap->facts, fact);
}

G_GNUC_PRINTF (2, 0)
static void
add_warning (HsHeap *heap, const char *format, va_list arguments)
{
  g_autofree char *text = g_strdup_vprintf (format, arguments);

  g_ptr_array_add (heap->warnings, hs_text_escape (text));
}

void
hs_heap_warn (HsHeap *heap, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  add_warning (heap, format, arguments);
  va_end (arguments);
}

void
hs_heap_report_damage (HsHeap *heap, const char *format, ...)
{
  va_list arguments;

  heap->complete = false;
  va_start (arguments, format);
  add_warning (heap, format, arguments);
  va_end (arguments);
}

static uint64_t
count_tallies (const HsHeap *heap)
{
  return hs_heap_tally_index (heap, hs_heap_n_types (heap), 0);
}

HsTally *
hs_heap_new_worker_tallies (const HsHeap *heap, GError **error)
{
  return hs_big_new (HsTally, count_tallies (heap) * hs_parallel_get_threads (), error);
}

HsTally *
hs_heap_tallies_of_worker (const HsHeap *heap, HsTally *all, uint32_t worker)
{
  return all + worker * count_tallies (heap);
}

bool
hs_heap_sum_tallies (HsHeap *heap, const HsTally *all, GError **error)
{
  const uint64_t n_tallies = count_tallies (heap);

  if ((heap->tallies = hs_big_new (HsTally, n_tallies, error)) == NULL)
    return false;
  for (uint32_t worker = 0; worker < hs_parallel_get_threads (); worker++)
    for (uint64_t i = 0; i < n_tallies; i++)
      hs_tally_add (&heap->tallies[i], all[worker * n_tallies + i]);
  return true;
}

typedef struct
{
  const HsHeap *heap;
  HsTally *by_worker;
} TallyJob;

static bool
tally_slice (const HsSlice *slice, void *data, GError **error)
{
  const TallyJob *job = data;
  const HsHeap *heap = job->heap;
  HsTally *tallies = hs_heap_tallies_of_worker (heap, job->by_worker, slice->worker);

  for (HsObject object = (HsObject) slice->first; object < slice->end; object++)
    {
      const HsSpaceId space = hs_heap_space_id (heap, object);
      const HsTally one = { 1, hs_heap_shallow (heap, object), hs_object_padding (heap, object) };

      hs_tally_add (&tallies[hs_heap_tally_index (heap, hs_heap_type_id (heap, object), space)],
                    one);
    }
  return true;
}

static bool
tally_objects (HsHeap *heap, HsProgress *progress, GError **error)
{
  hs_autobig HsTally *by_worker = hs_heap_new_worker_tallies (heap, error);
  TallyJob job = { heap, by_worker };

  hs_progress_begin (progress, _ ("Adding up classes"), heap->n_objects);
  return by_worker != NULL &&
         hs_parallel_for (heap->n_objects, HS_SLICE_OBJECTS, tally_slice, &job, progress, error) &&
         hs_heap_sum_tallies (heap, by_worker, error);
}

/* Each type is entered once: a walk stops at a type that an earlier walk has marked, and meeting
 * its own mark means a cycle. */
static void
end_superclass_cycles (HsHeap *heap)
{
  const uint32_t n_types = hs_heap_n_types (heap);
  g_autofree uint32_t *walks = g_new0 (uint32_t, n_types);

  for (HsTypeId start = 0; start < n_types; start++)
    for (HsTypeId at = start; at != HS_NO_TYPE && walks[at] == 0;)
      {
        HsType *type = hs_heap_edit_type (heap, at);

        walks[at] = start + 1;
        if (type->super >= n_types || walks[type->super] == start + 1)
          type->super = HS_NO_TYPE;
        at = type->super;
      }
}

HS_DEFINE_COMPARE (compare_native, HsNativeSize, object)

bool
hs_heap_finish (HsHeap *heap, HsProgress *progress, GError **error)
{
  end_superclass_cycles (heap);
  hs_vector_sort (&heap->native, sizeof (HsNativeSize), compare_native);
  if (heap->tallies == NULL && !tally_objects (heap, progress, error))
    return false;
  for (uint64_t i = 0; i < count_tallies (heap); i++)
    hs_tally_add (&heap->total, heap->tallies[i]);
  return true;
}
