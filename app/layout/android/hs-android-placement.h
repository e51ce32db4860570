#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Where Dalvik and ART put the bytes of an object. The rules follow LinkFields () in ART's
 * class_linker.cc and computeFieldOffsets () in Dalvik's Class.cpp. */

#define HS_ANDROID_HEADER_SIZE 8U
#define HS_ANDROID_ALIGNMENT 8U
#define HS_ANDROID_ARRAY_LENGTH_END 12U
#define HS_ANDROID_STRING_DATA_OFFSET 16U

/* What Dalvik's allocator, dlmalloc, keeps between one object and the next. */
#define HS_DALVIK_ALLOCATOR_OVERHEAD 4U

/* In the order in which ART places them. */
typedef enum
{
  HS_ANDROID_REFERENCE,
  HS_ANDROID_LONG,
  HS_ANDROID_DOUBLE,
  HS_ANDROID_INT,
  HS_ANDROID_FLOAT,
  HS_ANDROID_CHAR,
  HS_ANDROID_SHORT,
  HS_ANDROID_BOOLEAN,
  HS_ANDROID_BYTE,
} HsAndroidType;

/* Each is named after the first Android version that has it. */
typedef enum
{
  HS_ANDROID_RULES_DALVIK, /* Slots of 4 or 8 bytes, in the given order. Also ART up to 5.0. */
  HS_ANDROID_RULES_5_1,    /* The same slots, sorted by type. */
  HS_ANDROID_RULES_6,      /* Natural widths; a field tries the smallest gap only. */
  HS_ANDROID_RULES_7,      /* A field tries the largest gap. */
  HS_ANDROID_RULES_12,     /* A field takes the smallest gap that it fits. */
} HsAndroidRules;

typedef struct
{
  HsAndroidType type;
  uint32_t size; /* Set by placing, like @offset. */
  uint64_t offset;
} HsAndroidField;

typedef enum
{
  HS_ANDROID_VM_ART,
  HS_ANDROID_VM_DALVIK,     /* ARM and MIPS, where C aligns array data to 8 bytes. */
  HS_ANDROID_VM_DALVIK_X86, /* Where it aligns them to 4. */
} HsAndroidVm;

HsAndroidRules hs_android_rules_for_api (uint32_t api_level);

/* Places one class's own @fields, given in the dump's order, after a superclass whose unrounded
 * size is @start. Returns the class's unrounded size. */
uint64_t hs_android_place_fields (HsAndroidRules rules, uint64_t start, HsAndroidField *fields,
                                  uint32_t n_fields);

uint32_t hs_android_type_width (HsAndroidType type);
uint32_t hs_android_array_data_offset (HsAndroidVm vm, uint32_t element_width);

/* The bytes of the heap that an object of this unrounded size takes. */
uint64_t hs_android_room (HsAndroidVm vm, uint64_t size);

/* The part of that room which belongs to the allocator. */
uint32_t hs_android_allocator_overhead (HsAndroidVm vm);
