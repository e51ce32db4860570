#pragma once

#include "formats/gcdump/hs-gcdump-file.h"
#include "formats/runtimes/hs-runtimes.h"
#include "heap/hs-heap-builder.h"

/* What a node that is no object has in place of an HsObject. */
#define HS_GCDUMP_GROUP ((HsObject) (HS_NO_OBJECT - 1))

/* Which references of a class are HS_RANK_INCIDENTAL. */
typedef struct
{
  bool is_timer;
  bool is_timer_part; /* A timer or its queue: what a timer refers to for its own ends. */
  uint32_t name;      /* A number from 1, the same for classes of the same name. */
  uint32_t key_name;  /* That of the class of its keys, or 0. */
} HsGcdumpRankRule;

/* The heap's runtime data. */
typedef struct
{
  HsGcdumpFile file;
  uint32_t pointer_size;

  HsObject *node_objects; /* HS_GCDUMP_GROUP or HS_NO_OBJECT for a node that is none. */
  uint32_t *object_nodes;
  HsVector smallest; /* By HsTypeId, the uint32_t stated size of its smallest instance. */
  HsGcdumpRankRule *rank_rules; /* By HsTypeId. */

  /* An open hash table by address, of objects plus one. */
  uint32_t *address_slots;
  uint32_t address_bits;
  uint64_t address_seed;
} HsGcdump;

/* What is learnt about the dump while its objects are read. */
typedef struct
{
  uint64_t stated_bytes; /* To compare with the file's total. */
  uint32_t n_unreadable; /* Nodes that are cut off or malformed. */
  uint32_t n_undefined;  /* Nodes that have an address and nothing else. */
  uint32_t n_without_address;
  uint32_t n_com_objects;
  uint32_t n_strings;
  uint32_t n_rounded_strings;
  uint32_t smallest_size; /* Of anything but a string. */
  bool has_4_byte_sizes;
  HsGcdumpText core_library; /* The module of System.String. */
} HsGcdumpCensus;

/* @node is any number that the file gives. */
static inline HsObject
hs_gcdump_node_object (const HsGcdump *dump, uint32_t node)
{
  return node < dump->file.n_nodes ? dump->node_objects[node] : HS_NO_OBJECT;
}

static inline bool
hs_gcdump_is_from_dotnet_gcdump (const HsGcdump *dump)
{
  return hs_gcdump_file_text_holds (&dump->file, dump->file.creator, "dotnet-gcdump");
}

/* The steps of reading, in their order. */

/* Adds the types, spaces and objects, and settles the runtime and its pointer size. */
bool hs_gcdump_read_objects (HsHeap *heap, HsGcdumpCensus *census, HsProgress *progress,
                             GError **error);

bool hs_gcdump_read_roots (HsHeap *heap, HsProgress *progress, GError **error);
bool hs_gcdump_find_rank_rules (HsHeap *heap, GError **error);
bool hs_gcdump_index_addresses (HsHeap *heap, HsProgress *progress, GError **error);

/* Adds the version, the facts and every warning. */
void hs_gcdump_add_facts (HsHeap *heap, const HsGcdumpCensus *census);

static inline HsRank
hs_gcdump_rank (const HsHeap *heap, const HsGcdumpRankRule *holder, HsObject target)
{
  if (G_LIKELY (!holder->is_timer && holder->key_name == 0))
    return HS_RANK_LASTING;

  const HsGcdump *dump = heap->runtime_data;
  const HsGcdumpRankRule *held = &dump->rank_rules[hs_heap_type_id (heap, target)];
  return (holder->is_timer ? !held->is_timer_part : held->name == holder->key_name)
             ? HS_RANK_INCIDENTAL
             : HS_RANK_LASTING;
}

/* The room that an object of this stated size takes. */
uint64_t hs_gcdump_round_size (const HsHeap *heap, uint64_t stated);

/* The bytes of an object of this stated size that hold nothing. */
uint64_t hs_gcdump_padding (const HsHeap *heap, HsTypeId type, uint64_t stated);

/* As in HsRuntimeOps. */
uint64_t hs_gcdump_address (const HsHeap *heap, HsObject object);
HsObject hs_gcdump_find (const HsHeap *heap, uint64_t address);
HsLayout *hs_gcdump_layout (const HsHeap *heap, HsTypeId id, HsObject object);
uint64_t hs_gcdump_object_padding (const HsHeap *heap, HsObject object);
