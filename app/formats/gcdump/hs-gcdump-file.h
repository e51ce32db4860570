#pragma once

#include "base/hs-big-array.h"
#include "base/hs-cursor.h"
#include "base/hs-mapped-file.h"

/* The parts of a .gcdump file, in the order in which it holds them. A file that is cut short has
 * the first ones only; the others stay zero. docs/gcdump.md describes the format. */

#define HS_GCDUMP_SIGNATURE "\x14\0\0\0!FastSerialization.1"
#define HS_GCDUMP_SIGNATURE_BYTES (sizeof HS_GCDUMP_SIGNATURE - 1)

/* Generations 0 to 2, the large object heap and the pinned object heap. */
#define HS_GCDUMP_GENERATIONS 5U

/* The type of a node that is referred to but was never described. */
#define HS_GCDUMP_UNDEFINED_TYPE 0U

/* A string, as the range of the file that it takes. */
typedef struct
{
  uint64_t position;
  uint64_t size;
} HsGcdumpText;

typedef struct
{
  HsGcdumpText name;
  HsGcdumpText module;
  int32_t size; /* Of each node that does not state its own. */
} HsGcdumpType;

typedef struct
{
  uint64_t start;
  uint64_t end;
  uint64_t generation_ends[HS_GCDUMP_GENERATIONS];
} HsGcdumpSegment;

typedef struct
{
  const HsMappedFile *mapped;

  int64_t stated_bytes;
  uint32_t root;
  HsVector types; /* HsGcdumpType */

  uint32_t n_nodes;
  uint64_t offsets; /* The position of each node's offset in the blob. */
  uint64_t blob;
  uint64_t blob_size;

  uint32_t n_addresses;
  uint64_t addresses;

  uint32_t pointer_size;
  float count_multiplier;
  float size_multiplier;
  HsVector segments; /* HsGcdumpSegment */
  HsGcdumpText log;
  HsGcdumpText process;
  HsGcdumpText creator;
  bool is_whole;
} HsGcdumpFile;

typedef struct
{
  uint32_t index;
  uint32_t type; /* Below the number of types. */
  int32_t size;
  uint32_t n_children; /* Those not yet taken. */
  HsCursor children;
} HsGcdumpNode;

/* Fails only for another kind of file, a limit or a lack of memory. @file starts as zeroes. */
bool hs_gcdump_file_parse (HsGcdumpFile *file, const HsMappedFile *mapped, GError **error);
void hs_gcdump_file_clear (HsGcdumpFile *file);

/* Returns false if there is no such node, or if it is cut off or malformed. */
bool hs_gcdump_file_node (const HsGcdumpFile *file, uint32_t index, HsGcdumpNode *node);

/* Takes the index of the next child, which need not be that of a node. */
bool hs_gcdump_node_next_child (HsGcdumpNode *node, uint32_t *child);

/* The size that the runtime gave, without what the tools add for a COM object's native part. */
uint32_t hs_gcdump_file_heap_size (const HsGcdumpFile *file, const HsGcdumpNode *node);

/* 0 for a grouping node, and where the file ends too early. */
uint64_t hs_gcdump_file_address (const HsGcdumpFile *file, uint32_t index);

/* Returns "" for a null string. */
char *hs_gcdump_file_text (const HsGcdumpFile *file, HsGcdumpText text);
bool hs_gcdump_file_text_holds (const HsGcdumpFile *file, HsGcdumpText text, const char *part);
