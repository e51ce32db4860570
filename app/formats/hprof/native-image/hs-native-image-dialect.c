/* GraalVM Native Image. Its class records state the real size of an instance, but nothing tells
 * where the fields are, or how an array starts: that differs between editions and releases, and is
 * inferred from the addresses.
 *
 * A Class object, or hub, is dumped as an ordinary instance. The class record, with the statics,
 * has the hub's address + 1 as its id, and takes no room. */

#include "base/hs-cursor.h"
#include "formats/hprof/hotspot/hs-hotspot.h"
#include "formats/hprof/hs-hprof-spans.h"

#include <glib/gi18n.h>

#define ALIGNMENT 8U
#define SAMPLED_ARRAYS 20000U

/* More room after a hybrid is taken for the end of a chunk of the heap. */
#define MAX_ARRAY_PART (1U << 16)

typedef struct
{
  uint32_t header_size; /* With the length. */
  uint32_t reference_size;
} ArrayShape;

/* The first is assumed where the addresses favour none. */
static const ArrayShape array_shapes[] = {
  { .header_size = 16, .reference_size = 8 }, { .header_size = 16, .reference_size = 4 },
  { .header_size = 12, .reference_size = 8 }, { .header_size = 12, .reference_size = 4 },
  { .header_size = 8, .reference_size = 4 },  { .header_size = 8, .reference_size = 8 },
};

static bool
claims (const HsHprof *dump)
{
  uint32_t n_beside_hubs = 0;

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    n_beside_hubs += dump->classes[type].id % ALIGNMENT == 1;
  return n_beside_hubs > 1 && n_beside_hubs > dump->n_classes / 2;
}

/* The dumper calls every object that was built into the executable a JNI global. The array that
 * holds all statics is one of them, and must not hide the static's name in a path. */
static bool
find_synthetic (HsHprof *dump, HsProgress *progress, GError **error)
{
  HsHprofRoot *roots = dump->roots.items;

  for (uint64_t i = 0; i < dump->roots.length; i++)
    if (roots[i].tag == HS_HPROF_ROOT_JNI_GLOBAL)
      roots[i].tag = HS_HPROF_ROOT_VM_INTERNAL;
  hs_hprof_sort_roots (dump);
  return true;
}

static HsHprofSizeRule
make_array_rule (ArrayShape shape, HsHprofBasic element)
{
  const uint32_t width = hs_hprof_basic_size (element, shape.reference_size);
  const uint32_t base = (uint32_t) hs_align (shape.header_size, width);

  return (HsHprofSizeRule){ .kind = HS_HPROF_SIZE_ARRAY,
                            .base = base,
                            .unused = base - shape.header_size,
                            .element_size = width,
                            .alignment = ALIGNMENT };
}

/* Returns false, and the first shape, unless one gives most arrays exactly their room. */
static bool
infer_array_shape (const HsHprof *dump, ArrayShape *shape)
{
  uint32_t n_exact[G_N_ELEMENTS (array_shapes)] = { 0 };
  uint32_t n_arrays = 0;
  size_t best = 0;

  for (HsObject object = 0; object < dump->heap->n_objects && n_arrays < SAMPLED_ARRAYS; object++)
    {
      const HsHprofBasic element = hs_hprof_class_of (dump, object)->element;

      if (element == HS_HPROF_NO_BASIC)
        continue;

      const uint64_t length = hs_hprof_record (dump, object).length;
      const uint64_t distance = hs_hprof_distance (dump, object);
      n_arrays++;
      for (size_t i = 0; i < G_N_ELEMENTS (array_shapes); i++)
        {
          const HsHprofSizeRule rule = make_array_rule (array_shapes[i], element);

          n_exact[i] += hs_align (rule.base + length * rule.element_size, ALIGNMENT) == distance;
        }
    }
  for (size_t i = 0; i < G_N_ELEMENTS (array_shapes); i++)
    if (n_exact[i] > n_exact[best])
      best = i;

  const bool is_inferred = n_exact[best] > n_arrays / 2;
  *shape = array_shapes[is_inferred ? best : 0];
  return is_inferred;
}

/* Its instances end with an array that the dump leaves out: a table of methods, or a stack. */
static bool
is_hybrid (const HsHprof *dump, HsTypeId type)
{
  return type == dump->class_type ||
         g_str_equal (dump->classes[type].name, "com.oracle.svm.core.heap.StoredContinuation");
}

static HsHprofSizeRule
make_size_rule (const HsHprof *dump, ArrayShape shape, HsTypeId type)
{
  const HsHprofClass *klass = &dump->classes[type];
  const uint64_t size =
      klass->stated_size != 0 ? klass->stated_size : ALIGNMENT + (uint64_t) klass->values_size;

  if (klass->element != HS_HPROF_NO_BASIC)
    return make_array_rule (shape, klass->element);
  return (HsHprofSizeRule){
    .kind = is_hybrid (dump, type) ? HS_HPROF_SIZE_ASK : HS_HPROF_SIZE_FIXED,
    .base = (uint32_t) hs_align (MIN (size, INT32_MAX), ALIGNMENT),
  };
}

static bool
measure (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress, GError **error)
{
  HsHeap *heap = dump->heap;
  g_autofree char *version = hs_hotspot_read_version (dump);
  ArrayShape shape;
  const bool is_inferred = infer_array_shape (dump, &shape);

  for (HsTypeId type = 0; type < dump->n_classes; type++)
    dump->classes[type].size_rule = make_size_rule (dump, shape, type);
  heap->runtime = &hs_native_image_runtime;
  heap->version = hs_heap_keep_name (heap, version != NULL ? version : "");
  heap->traits = hs_heap_keep_printf (heap, _ ("%u-byte array header · %u-byte references"),
                                      shape.header_size, shape.reference_size);
  hs_heap_add_fact (heap, "layout_rules", _ ("Layout rules"),
                    _ ("instance sizes as the dump states them; offsets and padding unknown"));
  hs_heap_add_fact (heap, "shape_source", _ ("Header and reference sizes"),
                    is_inferred ? _ ("inferred from the dump’s addresses") : _ ("assumed"));
  return true;
}

static bool
is_class_record (const HsHprof *dump, HsObject object)
{
  return hs_hprof_represented_class (dump, object) != HS_NO_TYPE;
}

static HsHprofSize
size_of_hybrid (const HsHprof *dump, HsObject object)
{
  const uint64_t least = hs_hprof_class_of (dump, object)->size_rule.base;
  uint64_t room = hs_hprof_distance (dump, object);

  if (is_class_record (dump, object))
    return (HsHprofSize){ 0 };
  if (room == 1 && hs_hprof_distance (dump, object + 1) != UINT64_MAX)
    room += hs_hprof_distance (dump, object + 1);
  return (HsHprofSize){ room >= least && room - least <= MAX_ARRAY_PART ? room : least, 0 };
}

static void
add_array_header (const HsHprof *dump, HsTypeId type, HsLayout *layout)
{
  const HsHprofClass *klass = &dump->classes[type];
  const HsHprofSizeRule *rule = &klass->size_rule;
  const HsSpan header = { .size = rule->base - rule->unused,
                          .kind = HS_SPAN_HEADER,
                          .name = _ ("header and length") };
  const bool fits = layout->object != HS_NO_OBJECT
                        ? hs_hprof_distance (dump, layout->object) == layout->size
                        : klass->fit.n_exact > klass->fit.n_objects / 2;

  hs_layout_add (layout, NULL, &header);
  layout->confidence = fits ? HS_CONFIDENCE_CONFIRMED : HS_CONFIDENCE_ESTIMATED;
  layout->reason =
      fits ? NULL
           : _ ("The dump states no sizes for arrays, and its addresses do not confirm this one.");
}

static const char *
explain_instance (const HsHprof *dump, HsTypeId type, HsObject object)
{
  if (is_class_record (dump, object))
    return _ ("This stands for a class and its statics, and takes no room. The Class object is "
              "the one before it.");
  if (is_hybrid (dump, type))
    return _ (
        "It ends with an array that the dump leaves out. If another object follows closely, the "
        "size is the distance to that object.");
  if (dump->classes[type].stated_size == 0)
    return _ ("The dump states no size for this class, so it is estimated from its fields.");
  return _ ("The size is the one that the dump states, without the identity hash that some "
            "instances gain. A native image’s dump does not tell where the fields are.");
}

static HsLayout *
layout_of (const HsHeap *heap, HsTypeId type, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  HsLayout *layout = hs_hprof_begin_layout (dump, type, object);

  if (dump->classes[type].size_rule.kind == HS_HPROF_SIZE_ARRAY)
    add_array_header (dump, type, layout);
  else
    {
      const HsSpan all = { .size = layout->size,
                           .kind = HS_SPAN_HIDDEN,
                           .name = _ ("header and fields, at unknown offsets") };

      hs_layout_add (layout, NULL, &all);
      layout->confidence = HS_CONFIDENCE_ESTIMATED;
      layout->reason = explain_instance (dump, type, object);
    }
  hs_layout_finish (layout);
  return layout;
}

const HsHprofDialect hs_native_image_dialect = {
  .claims = claims,
  .find_synthetic = find_synthetic,
  .measure = measure,
  .size = size_of_hybrid,
  .layout = layout_of,
};
