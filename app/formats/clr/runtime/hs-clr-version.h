#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All that differs between the major versions of .NET on x86-64 Linux. Numbers are offsets in the
 * runtime's own structures, which docs/contributing/dotnet-reader.md describes, unless they are
 * said to be flags. */

typedef enum
{
  HS_CLR_STATICS_BY_MODULE, /* In a DomainLocalModule; handles hold the thread statics. */
  HS_CLR_STATICS_BY_TYPE,   /* Before the auxiliary data; each thread holds its thread statics. */
} HsClrStaticsScheme;

#define HS_CLR_MAX_HOPS 4

/* In a module's map from the rows of a table to what it has loaded for them. */
enum
{
  HS_CLR_MAP_NEXT = 0,
  HS_CLR_MAP_ITEMS = 8,
  HS_CLR_MAP_COUNT = 16,
};

typedef struct
{
  uint32_t major;
  HsClrStaticsScheme statics;

  struct
  {
    uint32_t row_shift; /* Of the TypeDef row in the second word of flags. */
    uint32_t collectible_flag;
    bool names_loader_module; /* Rather than the module that defines the type. */
  } method_table;

  struct
  {
    uint32_t base_size_padding;
    uint32_t
        counts_offset; /* The byte that says where the counts are, or 0 if they are in place. */
    uint32_t n_instance_fields;
    uint32_t n_static_fields;
  } ee_class;

  struct
  {
    uint32_t in_assembly;
    uint32_t simple_name;
    uint32_t image[HS_CLR_MAX_HOPS]; /* Pointers to follow to its image, up to a 0. */
    uint32_t emitted_metadata;       /* A buffer that starts with its size. */
    uint32_t emitted_bytes;          /* The buffer's pointer to them; 0 if they follow the size. */
    uint32_t type_definitions;
    uint32_t constructed_types;
    uint32_t loader_allocator;
    uint32_t statics; /* Only for HS_CLR_STATICS_BY_MODULE. */
  } module;

  uint32_t loader_allocator_handle;
  uint32_t pointer_target; /* In the TypeDesc of a pointer type. */

  struct
  {
    uint32_t first_in_store;
    uint32_t link;
    uint32_t is_cooperative; /* It runs managed code. Its innermost Frame follows, 4 bytes on. */
    uint32_t managed_id;
    uint32_t os_id;
    uint32_t stack_base; /* The limit follows it. */
    uint32_t object_handle;
    uint32_t local_data; /* Only for HS_CLR_STATICS_BY_TYPE. */
  } thread;

  struct
  {
    uint32_t first_segment;
    uint32_t next_segment;
    uint32_t owner;
    uint32_t n_blocks;
  } handles;
} HsClrVersion;

#define HS_CLR_N_VERSIONS 3

/* Oldest first. */
extern const HsClrVersion hs_clr_versions[HS_CLR_N_VERSIONS];
