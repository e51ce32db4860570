#pragma once

#include "formats/hprof/hs-hprof-tags.h"

#include <glib.h>

/* Builds small HPROF files in code. Records appear in the order of the calls: a heap record opens
 * a segment if none is open, and a top-level record closes it. An @id of 0 asks for a fresh one,
 * far from any other; functions that take an id return it. */
typedef struct HsHprofWriter HsHprofWriter;

typedef struct
{
  const char *name; /* NULL ends a list. */
  HsHprofBasic basic;
  uint64_t value; /* Of a static. */
} HsWriterField;

#define HS_WRITER_FIELDS(...) ((const HsWriterField[]){ __VA_ARGS__, { 0 } })

/* Stands for two arguments: the values and how many they are. */
#define HS_WRITER_VALUES(...) \
  (const uint64_t[]){ __VA_ARGS__ }, sizeof ((const uint64_t[]){ __VA_ARGS__ }) / sizeof (uint64_t)

typedef struct
{
  uint64_t id;
  const char *name; /* As the runtime spells it: "java/lang/String", "[I", "int[]". */
  uint64_t super, loader, signers, domain;
  uint32_t instance_size;
  const HsWriterField *fields; /* May be NULL, like @statics. */
  const HsWriterField *statics;
} HsWriterClass;

/* @revision is the last digit of "JAVA PROFILE 1.0.2". */
HsHprofWriter *hs_hprof_writer_new (uint32_t id_size, uint32_t revision);
void hs_hprof_writer_free (HsHprofWriter *writer);

uint64_t hs_hprof_writer_new_id (HsHprofWriter *writer);

/* Returns the id of a string record, which is written once for each text. */
uint64_t hs_hprof_writer_name (HsHprofWriter *writer, const char *text);

/* The first writes both records of a class; the other two write one each. */
uint64_t hs_hprof_writer_class (HsHprofWriter *writer, const HsWriterClass *klass);
uint64_t hs_hprof_writer_load_class (HsHprofWriter *writer, uint64_t id, const char *name);
uint64_t hs_hprof_writer_class_dump (HsHprofWriter *writer, const HsWriterClass *klass);

/* Makes a class known to the writer without writing anything, for instances that come first. */
void hs_hprof_writer_declare (HsHprofWriter *writer, const HsWriterClass *klass);

/* @values are for the class's own fields, then its superclass's; those left out are 0. */
uint64_t hs_hprof_writer_instance (HsHprofWriter *writer, uint64_t id, uint64_t class_id,
                                   const uint64_t *values, size_t n_values);

/* @elements may be NULL for all zeroes. */
uint64_t hs_hprof_writer_object_array (HsHprofWriter *writer, uint64_t id, uint64_t class_id,
                                       const uint64_t *elements, size_t length);

/* @bytes are the elements as the file holds them, or NULL for all zeroes. */
uint64_t hs_hprof_writer_primitive_array (HsHprofWriter *writer, uint64_t id, HsHprofBasic element,
                                          const void *bytes, size_t length);

/* Any root. @thread and @detail (a frame or a stack trace) are written if @tag has them. */
void hs_hprof_writer_root (HsHprofWriter *writer, HsHprofTag tag, uint64_t id, uint32_t thread,
                           uint32_t detail);

/* Android's records. */
void hs_hprof_writer_heap (HsHprofWriter *writer, uint32_t number, const char *name);
uint64_t hs_hprof_writer_stripped_array (HsHprofWriter *writer, uint64_t id, HsHprofBasic element,
                                         uint32_t length);

/* Returns the frame's id. */
uint64_t hs_hprof_writer_frame (HsHprofWriter *writer, uint64_t class_id, const char *method,
                                const char *source, int32_t line);
void hs_hprof_writer_trace (HsHprofWriter *writer, uint32_t serial, uint32_t thread,
                            const uint64_t *frames, size_t n_frames);

/* For odd and damaged files. */

/* Closes the open segment, if any, and opens one. Returns the position of its tag. */
size_t hs_hprof_writer_segment (HsHprofWriter *writer);
void hs_hprof_writer_record (HsHprofWriter *writer, uint8_t tag, const void *body, size_t size);

/* These two append wherever the file ends, also inside a segment. */
void hs_hprof_writer_raw (HsHprofWriter *writer, const void *bytes, size_t size);
void hs_hprof_writer_number (HsHprofWriter *writer, uint64_t value, uint32_t size);

size_t hs_hprof_writer_position (const HsHprofWriter *writer);

/* Returns a copy of the file so far, with the open segment closed but without an end record. */
GByteArray *hs_hprof_writer_copy (HsHprofWriter *writer);

/* Writes the end record and returns a copy of the file. More records would begin another dump. */
GBytes *hs_hprof_writer_finish (HsHprofWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsHprofWriter, hs_hprof_writer_free)
