#pragma once

#include "base/hs-cursor.h"
#include "base/hs-error.h"
#include "formats/hprof/hs-address-index.h"
#include "formats/hprof/hs-hprof-dialect.h"
#include "formats/hprof/hs-id-map.h"

/* What the container's own files share. */

/* A position in a file of up to 256 TiB. */
typedef struct __attribute__ ((packed, aligned (2)))
{
  uint32_t low;
  uint16_t high;
} HsHprofPosition;

/* An instance field that holds a reference. */
typedef struct
{
  uint32_t offset_from_end;
  HsStrength strength : 16;
  HsRank rank : 16;
  const HsHprofField *field;
} HsHprofSlot;

typedef enum
{
  HS_HPROF_PLAN_READ = 1 << 0,     /* Its records can hold references. */
  HS_HPROF_PLAN_GUESS = 1 << 1,    /* Some of its fields are unknown. */
  HS_HPROF_PLAN_LOCALS = 1 << 2,   /* Some of its instances are threads with a stack. */
  HS_HPROF_PLAN_WEAK = 1 << 3,     /* One of its slots is less than strong. */
  HS_HPROF_PLAN_RESTORED = 1 << 4, /* Some of its instances have references that were left out. */
  HS_HPROF_PLAN_ITERATOR = 1 << 5, /* It only borrows the parts of collections that it holds. */
} HsHprofPlanFlags;

/* Where the references of a class's instances are. It is read for every object, so it is small. */
typedef struct
{
  uint32_t first_slot;
  uint32_t end_slot;
  HsTypeId next; /* The nearest superclass with more slots, or HS_NO_TYPE. */
  uint32_t values_size;
  uint32_t unknown_size; /* Of those, the last bytes, which a placeholder declares. */
  HsHprofPlanFlags flags;
} HsHprofPlan;

/* An object that a thread's stack holds. */
typedef struct
{
  HsObject thread;
  HsObject target;
  HsHprofTag tag;
  bool is_borrowed; /* The target is a part of another object; see hs-hprof-borrowed.c. */
} HsHprofLocal;

/* A reference that the runtime has and the dump lacks. */
typedef struct
{
  HsObject source;
  HsObject target;
  const char *name;
} HsHprofRestored;

typedef struct
{
  const HsHprofField *value, *coder, *offset, *count;
} HsHprofStringFields;

/* Counted while reading, for the warnings. */
typedef struct
{
  uint64_t n_missing_classes;
  uint64_t n_missing_names;
  uint64_t n_super_cycles;
  uint64_t n_repeated_objects;
  uint64_t n_misfit_instances;
  uint64_t n_stripped_arrays;
} HsHprofBadRecords;

struct HsHprofTables
{
  /* The top-level records, as the position of each one's body. */
  HsIdMap strings;
  HsIdMap frames;
  HsIdMap traces;
  HsIdMap class_names;   /* By the class's id, the position of its name's id. */
  HsIdMap class_serials; /* Class ids. */
  bool is_sealed;        /* The records that follow belong to another file. */
  uint64_t time;         /* In milliseconds since 1970. */

  GHashTable *classes_by_name; /* HsTypeId + 1 */
  HsIdMap classes_by_id;       /* Likewise. */
  HsVector classes;            /* HsHprofClass */
  HsVector fields;             /* HsHprofField */
  HsHprofStringFields string_fields;

  HsAddressIndex index;
  HsHprofPosition *positions; /* Of each record's tag. */

  /* HsIdPair, ascending: an object that a dropped record followed, and the distance to that. */
  HsVector short_distances;

  /* While the dialect marks synthetic records: each record's owner + 1, or 0. */
  HsObject *marks;
  uint32_t n_marks;

  /* Afterwards: their ids, whose numbers count from the last object, and each one's owner. */
  HsAddressIndex synthetic_index;
  uint64_t *owner_ids;

  HsHprofPlan *plans; /* By class. */
  HsVector slots;     /* HsHprofSlot */
  HsVector locals;    /* HsHprofLocal, by thread. */
  HsVector restored;  /* HsHprofRestored, by source. */

  HsHprofBadRecords bad_records;
};

static inline uint64_t
hs_hprof_position (const HsHprof *dump, HsObject object)
{
  const HsHprofPosition *position = &dump->tables->positions[object];

  return (uint64_t) position->high << 32 | position->low;
}

static inline HsCursor
hs_hprof_cursor (const HsHprof *dump, uint64_t position)
{
  return hs_cursor_at (dump->heap->file->data, dump->heap->file->size, position);
}

/* hs-hprof-damage.c */

/* Without separators, so that it can be pasted into a hex viewer. */
char *hs_hprof_format_offset (uint64_t position);

/* Sets an error that ends with the byte offset, and returns false. */
bool hs_hprof_fail (GError **error, HsError code, uint64_t position, const char *message);

/* hs-hprof-bad-records.c */

void hs_hprof_report_bad_records (HsHeap *heap, const HsHprofBadRecords *bad_records);

/* Tools that shrink or anonymise a dump drop its arrays, or overwrite them, and leave no mark. */
bool hs_hprof_report_stripped_strings (const HsHprof *dump, HsProgress *progress, GError **error);

/* hs-hprof-cut-arrays.c */
void hs_hprof_report_cut_arrays (const HsHprof *dump);

/* hs-hprof-records.c */

/* Notes a top-level record. One that comes @after_dump replaces none that came before. */
bool hs_hprof_note_record (HsHprof *dump, uint8_t tag, HsCursor body, bool after_dump,
                           GError **error);
void hs_hprof_forget_records (HsHprofTables *tables);

/* The bytes of a string record; the cursor has failed if there is none. */
HsCursor hs_hprof_string_bytes (const HsHprof *dump, uint64_t id);

/* hs-hprof-names.c */

/* "java.lang.String[]" for "[Ljava/lang/String;", and whatever else runtimes write. */
char *hs_hprof_class_name (const char *written);

/* What an array class of this name holds; HS_HPROF_NO_BASIC for any other class. */
HsHprofBasic hs_hprof_element_of (const char *name);

/* hs-hprof-lookup.c */
HsTypeId hs_hprof_class_with_id (const HsHprof *dump, uint64_t id);

/* hs-hprof-field-roles.c. A field's class is the one that declares it. */
HsStrength hs_hprof_referent_strength (const char *class_name);
HsStrength hs_hprof_field_strength (const char *class_name, const char *field_name);
HsRank hs_hprof_field_rank (const char *class_name, const char *field_name);

/* hs-hprof-values.c */
void hs_hprof_find_string_fields (HsHprof *dump);

/* hs-hprof-ops.c */
void hs_hprof_set_value_ops (HsRuntimeOps *ops);

/* hs-hprof-roots.c */
void hs_hprof_find_root_objects (HsHprof *dump);

/* The steps after the objects are numbered, in order. */
bool hs_hprof_add_roots (HsHprof *dump, HsProgress *progress, GError **error);
bool hs_hprof_plan_references (HsHprof *dump, GError **error);
bool hs_hprof_size_objects (HsHprof *dump, const HsOpenOptions *options, HsProgress *progress,
                            GError **error);
bool hs_hprof_add_loaders (HsHprof *dump, GError **error);

/* These come last, as they need the runtime, the sizes, and the names and flags of the types. */
bool hs_hprof_name_loaders (HsHprof *dump, HsProgress *progress, GError **error);
bool hs_hprof_restore_omissions (HsHprof *dump, HsProgress *progress, GError **error);
bool hs_hprof_find_borrowers (HsHprof *dump, HsProgress *progress, GError **error);

/* As in HsRuntimeOps. */
uint64_t hs_hprof_padding (const HsHeap *heap, HsObject object);
void hs_hprof_references (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func,
                          void *data);
bool hs_hprof_threads (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error);
void hs_hprof_link (const HsHeap *heap, HsObject first, HsObject end, HsLinker *linker);

/* How many references of @object lead to no record. */
uint64_t hs_hprof_count_dangling (const HsHprof *dump, HsObject object);
