#pragma once

#include "base/hs-error.h"
#include "formats/hs-open.h"
#include "heap/hs-object.h"
#include "support/hs-hprof-writer.h"
#include "support/hs-test-checks.h"

/* The clean dump that the odd and damaged ones are held against. The static Node.head starts a
 * list of nodes, each with a label: a String and its byte[]. A thread has one more node as a local.
 */

#define N_NODES 48U
#define NODES_PER_SEGMENT 8U
#define N_CLASSES 7U
#define N_OBJECTS (N_CLASSES + 3 * N_NODES + 2)

enum
{
  OBJECT_CLASS = 0x1000,
  CLASS_CLASS = 0x1100,
  STRING_CLASS = 0x1200,
  THREAD_CLASS = 0x1300,
  BYTES_CLASS = 0x1400,
  NODE_CLASS = 0x1500,
  NODES_CLASS = 0x1600,
  THREAD = 0x8000,
  LOCAL = 0x8100,
};

#define NODE(number) (0x10000U + 0x100U * (uint64_t) (number))
#define LABEL(number) (NODE (number) + 0x40)
#define LABEL_BYTES(number) (NODE (number) + 0x80)

HsHprofWriter *fixture_writer_new (uint32_t id_size);
void write_class_names (HsHprofWriter *writer);

/* All but the one with the id @left_out, which may be 0. */
void write_class_dumps (HsHprofWriter *writer, uint64_t left_out);
void write_node (HsHprofWriter *writer, uint32_t number);
void write_thread (HsHprofWriter *writer);
void write_roots (HsHprofWriter *writer);

/* Where the parts of the clean file are. */
typedef struct
{
  size_t segments[N_NODES / NODES_PER_SEGMENT]; /* Of nodes. */
  size_t nodes[N_NODES];
  size_t roots; /* Their segment, the last. */
  size_t end_record;
} Places;

/* Writes classes, nodes and roots, in that order, but no end record. @places may be NULL. */
HsHprofWriter *write_clean_dump (uint32_t id_size, Places *places);
GByteArray *clean_file (uint32_t id_size, Places *places);

void set_segment_length (GByteArray *file, size_t segment, uint32_t length);
uint32_t get_segment_length (const GByteArray *file, size_t segment);

HsHeap *try_bytes (const uint8_t *bytes, size_t size, uint32_t dump_index, GError **error);
HsHeap *open_file (const GByteArray *file);

/* Ends the dump first. */
HsHeap *open_writer (HsHprofWriter *writer);

const char *type_name_at (const HsHeap *heap, uint64_t address);

/* "next=0x10100 <class>=0x1500", with the strength of those that are not strong. */
char *describe_references (const HsHeap *heap, HsObject object);

/* Everything that the heap says of its objects, types and roots. */
char *describe_heap (const HsHeap *heap);

void assert_references (const HsHeap *heap, uint64_t address, const char *expected);

/* The graph is made by a path of its own, which has to agree with the general one. */
void assert_graph_has_references (const HsHeap *heap);
void assert_same_as_clean (const HsHeap *heap, uint32_t id_size);

/* The dump is incomplete, and a warning has the text. */
void assert_damage (const HsHeap *heap, const char *format, ...) G_GNUC_PRINTF (2, 3);
void assert_refused (const uint8_t *bytes, size_t size, HsError code, const char *text);

/* Adds a test for each size of ids, which it gets as its data. */
void add_for_both_id_sizes (const char *path, GTestDataFunc func);

void add_reading_tests (void);
void add_odd_tests (void);
void add_damage_tests (void);
void add_scale_tests (void);
void add_omission_tests (void);
void add_thread_tests (void);
