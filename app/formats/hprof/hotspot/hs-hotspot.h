#pragma once

#include "formats/hprof/hs-hprof-dialect.h"
#include "layout/hotspot/hs-hotspot-placement.h"

/* The parts of the HotSpot dialect. It finds out which JVM wrote the dump, places every class by
 * that JVM's rules, and holds the result against the distances between objects. */

/* Where the shape comes from, from the least to the most certain. */
typedef enum
{
  HS_SHAPE_ASSUMED,
  HS_SHAPE_FROM_ADDRESSES,
  HS_SHAPE_FROM_STATICS,
  HS_SHAPE_FROM_USER,
  HS_SHAPE_PREDICTED,
} HsShapeSource;

/* How a class was made to agree with the addresses, when the rules alone did not. */
typedef enum
{
  HS_ADJUSTED_NOTHING,
  HS_ADJUSTED_PADDING,  /* Another width of @Contended padding. */
  HS_ADJUSTED_INJECTED, /* Fewer injected fields. */
  HS_ADJUSTED_SIZE,     /* Bytes that nothing explains were added at the end. */
} HsAdjustment;

typedef struct
{
  HsHotspotPlacement placement;
  uint32_t size; /* The placement's, or more. */
  HsAdjustment adjustment;
  uint32_t contended_padding;
  uint32_t n_omitted;       /* Injected fields, from the last. Later updates of a JDK add some. */
  bool has_injected_fields; /* Of its own or inherited. */
  HsHprofSize class_object;
} HsHotspotMeasure;

/* Of the classes whose instances have a neighbour, how many have a size equal to, or greater than,
 * the smallest distance to it. */
typedef struct
{
  uint32_t n_classes;
  uint32_t n_exact;
  uint32_t n_overlaps;
} HsHotspotFit;

/* What the search for the collector's fillers found. */
typedef struct
{
  uint64_t count;
  uint64_t region_size; /* Or 0 if the dump does not show one. */
  HsVector tails;       /* HsIdPair: the id of a large array, and the bytes lost after it. */
} HsHotspotFillers;

/* The dump's dialect_data. */
typedef struct
{
  HsHotspotVm vm;
  HsShapeSource source;
  bool override_fits_worse;        /* Than the detected shape. */
  bool has_addresses;              /* Its ids are addresses. */
  HsHotspotMeasure *measures;      /* By HsTypeId. */
  HsTypeId stack_chunk;            /* Or HS_NO_TYPE. */
  const HsHprofField *stack_words; /* Of a stack chunk. */
  HsHotspotFillers fillers;
} HsHotspot;

static inline const HsHotspot *
hs_hotspot_of (const HsHprof *dump)
{
  return dump->dialect_data;
}

/* hs-hotspot-version.c */

/* "17.0.15" or "1.8.0_151", or NULL if the dump does not say. */
char *hs_hotspot_read_version (const HsHprof *dump);

/* The feature release in @version, which may be NULL; failing that, a guess from the classes. */
uint32_t hs_hotspot_find_release (const HsHprof *dump, const char *version);

bool hs_hotspot_lists_backwards (const HsHprof *dump, uint32_t release);

/* hs-hotspot-shape.c */

/* False unless the dump has addresses and states the shape, as from JDK 7 on. */
bool hs_hotspot_read_vm (const HsHprof *dump, HsHotspotVm *vm);

/* Sets the vm, its source and has_addresses. Overwrites the measures. */
bool hs_hotspot_find_vm (const HsHprof *dump, HsHotspot *hotspot, uint32_t release,
                         HsProgress *progress, GError **error);

/* These take the members of @shape that are not 0. The first says what the JVM really was, and
 * overwrites the measures. The second moves the dump's own classes to another JVM's rules. */
void hs_hotspot_correct_vm (const HsHprof *dump, HsHotspot *hotspot, const HsShape *shape);
void hs_hotspot_predict_vm (HsHotspot *hotspot, const HsShape *shape);

/* hs-hotspot-classes.c */

/* Fills the measures' placements by the rules alone. */
HsHotspotFit hs_hotspot_place_classes (const HsHprof *dump, HsHotspot *hotspot);

/* Fills the measures whole, and lets the addresses overrule the rules where they can be trusted. */
void hs_hotspot_measure_classes (const HsHprof *dump, HsHotspot *hotspot);

/* Measures them again for a changed vm, and keeps what the addresses revealed. */
void hs_hotspot_remeasure_classes (const HsHprof *dump, HsHotspot *hotspot);

/* These replace the contents of @fields with the class's own, placed. Each HsHotspotField has its
 * HsHprofField as source, unless it is injected. */
HsHotspotPlacement hs_hotspot_place_class (const HsHprof *dump, const HsHotspot *hotspot,
                                           HsTypeId type, GArray *fields);
HsHotspotPlacement hs_hotspot_place_class_object (const HsHprof *dump, const HsHotspot *hotspot,
                                                  HsTypeId type, GArray *fields);

/* What follows the fields of @chunk. */
HsHotspotStack hs_hotspot_stack_of (const HsHprof *dump, HsObject chunk);

/* hs-hotspot-confidence.c */

/* Sets the confidence and the reason of a layout of @type. */
void hs_hotspot_judge_layout (const HsHprof *dump, HsTypeId type, HsLayout *layout);

/* Adds the facts and warnings about how far the heap's sizes can be trusted. */
void hs_hotspot_judge_heap (const HsHprof *dump);

/* hs-hotspot-fillers.c */

/* The first turns fillers into free space. The second tells the heap what was found. */
bool hs_hotspot_drop_fillers (HsHprof *dump, HsHotspotFillers *found, HsProgress *progress,
                              GError **error);
bool hs_hotspot_report_fillers (const HsHprof *dump, const HsHotspotFillers *found, GError **error);

/* hs-hotspot-layout.c */

HsLayout *hs_hotspot_layout (const HsHeap *heap, HsTypeId type, HsObject object);
