#pragma once

#include "layout/hotspot/hs-hotspot-vm.h"

/* Where HotSpot puts fields. These functions know nothing of dumps: a class is its own fields and
 * the placement of its superclass. */

typedef struct
{
  const char *name;
  const char *type;
  uint32_t size; /* 1, 2, 4 or 8, which is also its alignment. */
  bool is_reference;
  bool is_injected;
  bool is_contended;  /* In the class's @Contended group. No core class has two. */
  const void *source; /* The caller's own. */
  uint32_t offset;    /* The result. */
} HsHotspotField;

typedef struct
{
  GArray *fields; /* HsHotspotField: its own in the order of declaration, then injected ones. */
  bool is_contended;
  bool has_fixed_offsets; /* Up to JDK 14 the JVM relied on a simple order in some classes. */
} HsHotspotClass;

/* A hole is left only when no earlier one fits, so they are few: one of each width under 8. */
#define HS_HOTSPOT_MAX_HOLES 6U

typedef struct
{
  uint32_t offset;
  uint32_t size;
} HsHotspotHole;

typedef struct
{
  uint32_t size; /* Of an instance. */
  uint32_t used; /* By the header and the fields. */
  uint32_t end;  /* Where alignment padding starts. */

  /* What a subclass needs to know. */
  uint32_t fields_end;
  bool ends_with_reference;
  bool is_padded; /* It or a superclass is marked @Contended anywhere. */
  uint32_t n_holes;
  HsHotspotHole holes[HS_HOTSPOT_MAX_HOLES]; /* By offset. */
} HsHotspotPlacement;

/* Sets the offsets in @klass. @super is NULL for java.lang.Object. */
HsHotspotPlacement hs_hotspot_place_instance (const HsHotspotVm *vm,
                                              const HsHotspotPlacement *super,
                                              HsHotspotClass *klass);

/* Places a class's @statics (HsHotspotField) in its Class object, after @class_instance, which is
 * the placement of java.lang.Class. */
HsHotspotPlacement hs_hotspot_place_statics (const HsHotspotVm *vm,
                                             const HsHotspotPlacement *class_instance,
                                             GArray *statics);
