#pragma once

#include "formats/hprof/hs-hprof-dialect.h"
#include "layout/android/hs-android-placement.h"

/* What the files of the Android dialect share. Sizes are unrounded unless they are called room. */

/* From Android 8, the values of a class object's own fields are statics with this prefix. */
#define HS_ANDROID_CLASS_FIELD_PREFIX "$class$"

/* How a dump accounts for the bytes of a class object beyond those of java.lang.Class. */
typedef enum
{
  HS_ANDROID_OVERHEAD_NONE,     /* No class says anything about it. */
  HS_ANDROID_OVERHEAD_STATICS,  /* $staticOverhead: Dalvik's statics, or ART's guess up to 6. */
  HS_ANDROID_OVERHEAD_WHOLE,    /* $classOverhead in 7: method tables and statics. */
  HS_ANDROID_OVERHEAD_ITEMIZED, /* From 8: the widths of all dumped statics count as well. */
} HsAndroidOverhead;

typedef struct
{
  HsAndroidVm vm;
  uint32_t api_level; /* 0 if the dump does not state it. */
  HsAndroidOverhead overhead;
  HsAndroidRules rules;
  HsAndroidRules other_rules; /* Differs from @rules if the dump leaves both possible. */
} HsAndroidVersion;

/* Why a layout is an estimate. */
typedef enum
{
  HS_ANDROID_SURE,
  HS_ANDROID_DOUBT_VERSION,
  HS_ANDROID_DOUBT_SIZE,
  HS_ANDROID_DOUBT_SUPERCLASS,
  HS_ANDROID_DOUBT_NO_RECORD,
  HS_ANDROID_DOUBT_PRIMITIVE,
  HS_ANDROID_DOUBT_ADDRESSES,
  HS_ANDROID_DOUBT_CHARACTERS,
  HS_ANDROID_DOUBT_CLASS_SIZE,
  HS_ANDROID_DOUBT_STATICS,
} HsAndroidDoubt;

/* The instances of a class. */
typedef struct
{
  HsAndroidField *fields; /* Beside the class's own. One that takes no bytes has a size of 0. */
  uint64_t computed_size;
  uint64_t size;         /* The stated size, if it is believable. Subclasses start here. */
  uint64_t hidden_start; /* From here to @size lie bytes that no listed field explains. */
  uint64_t unused;       /* Gaps below @size, inherited ones too. */
  HsAndroidDoubt doubt;
} HsAndroidInstances;

/* The Class object of a class: an instance of java.lang.Class, method tables, then statics. */
typedef struct
{
  HsAndroidField *statics; /* Like the fields above. */
  uint64_t size;
  uint64_t statics_start;
  uint64_t unused;
  HsAndroidDoubt doubt;
} HsAndroidClassObject;

typedef struct
{
  HsAndroidVersion version;
  HsAndroidInstances *instances;       /* By HsTypeId. */
  HsAndroidClassObject *class_objects; /* Likewise. */
  HsAndroidField *placed_fields;       /* Holds the fields and statics of both. */

  /* NULL unless characters lie inside their string, as from Android 6. */
  const HsHprofField *string_value;
  const HsHprofField *string_count;

  bool arrays_fit; /* Some array ends exactly where the next object starts. */
} HsAndroid;

/* The characters inside a string. */
typedef struct
{
  HsObject record; /* The synthetic array with their values, or HS_NO_OBJECT. */
  uint32_t length;
  uint32_t width;
} HsAndroidCharacters;

static inline const HsAndroid *
hs_android_of (const HsHprof *dump)
{
  return dump->dialect_data;
}

/* Whether a string of ASCII takes one byte for each character, as from Android 8. */
static inline bool
hs_android_compresses (const HsAndroidVersion *version)
{
  return version->overhead == HS_ANDROID_OVERHEAD_ITEMIZED;
}

/* hs-android-version.c */
bool hs_android_claims (const HsHprof *dump);
HsAndroidVersion hs_android_detect_version (const HsHprof *dump);
void hs_android_describe_version (HsHprof *dump, const HsAndroidVersion *version);

/* hs-android-synthetic.c */
bool hs_android_is_overhead (const HsHprofField *field);
bool hs_android_find_synthetic (HsHprof *dump, HsProgress *progress, GError **error);

/* hs-android-instances.c */

/* Places those of @fields that take bytes and fills @placed_fields, which has room for all. */
uint64_t hs_android_place (HsAndroidRules rules, uint64_t start, const HsHprofField *fields,
                           uint32_t n_fields, HsAndroidField *placed_fields);
void hs_android_measure_instances (const HsHprof *dump, HsAndroid *android, HsTypeId type);
HsAndroidCharacters hs_android_characters (const HsHprof *dump, HsObject string);

/* hs-android-class-objects.c */
void hs_android_measure_class_objects (const HsHprof *dump, HsAndroid *android);

/* hs-android-layout.c */
HsLayout *hs_android_layout (const HsHeap *heap, HsTypeId type, HsObject object);

/* hs-android-native.c */
bool hs_android_add_native_sizes (HsHprof *dump, HsProgress *progress, GError **error);
