#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The core of a tiny .NET 10 process, some 15 kB, made in code. Its one assembly, Tiny, has
 *
 *   struct Pair { string Key; int Count; }
 *   enum Colour { Green = 5 }
 *   class Node { object next; Pair pair; static Node first; }
 *
 * and as much of the core library as these and a List<string> need. */

/* In the order of their addresses, and so of their bytes in the file. */
typedef enum
{
  HS_AREA_NATIVE,
  HS_AREA_IMAGE_HEADER,
  HS_AREA_METADATA,
  HS_AREA_TYPES,
  HS_AREA_HANDLES,
  HS_AREA_RUNTIME,
  HS_AREA_STACK,
  HS_AREA_GEN2,
  HS_AREA_GEN0,
  HS_N_AREAS,
} HsArea;

typedef struct
{
  GByteArray *areas[HS_N_AREAS];
  bool omitted[HS_N_AREAS];
  const char *runtime_path;
  const char *assembly_path;

  /* The addresses of what a test may want to look at or to spoil. */
  uint64_t gc_variables, collecting, gen2_segment, module, thread, handle_segment;
  uint64_t node_type, pair_type, list_type, free_type;
  uint64_t gen0_end;        /* The variable that says where generation 0 ends. */
  uint64_t finalizer_queue; /* Its seven pointers, and then one slot, which is not in use. */
  uint64_t stack;         /* Three slots, from the stack pointer. The last points into the local. */
  uint64_t thread_handle; /* To the thread's object; null. */

  /* In generation 2, in this order, with 48 free bytes before the list. */
  uint64_t statics; /* string[1], pinned, which holds Node.first. */
  uint64_t foo;     /* "foo" */
  uint64_t first;   /* Node { next = list, pair = { "foo", 7 } } */
  uint64_t items;   /* string[4] { "foo" } */
  uint64_t list;    /* Of that one string. */

  /* In generation 0, in this order, with an allocation hole before the pairs. */
  uint64_t local; /* Node, into which the stack points. */
  uint64_t pairs; /* Pair[2] { { null, 0 }, { "foo", 2 } }, unreachable. */
  uint64_t green; /* A boxed Colour: the value of a dependent handle whose key is the list. */
} HsTestCore;

HsTestCore *hs_test_core_new (void);

/* @renames has pairs of a name in the metadata and the one to use instead, and then NULL. */
HsTestCore *hs_test_core_new_renamed (const char *const *renames);

void hs_test_core_free (HsTestCore *core);

/* Stores the low @size bytes of @value. */
void hs_test_core_put (HsTestCore *core, uint64_t address, uint32_t size, uint64_t value);

/* Appends a word to an area, and returns its address. */
uint64_t hs_test_core_add_word (HsTestCore *core, HsArea area, uint64_t word);

/* The core file. */
GBytes *hs_test_core_write (const HsTestCore *core);

/* The file that the assembly was loaded from. */
GBytes *hs_test_core_write_assembly (const HsTestCore *core);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsTestCore, hs_test_core_free)
