#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Writes small .gcdump files. Set the public members at any time before finishing. */
typedef struct
{
  bool is_64_bit;
  float multiplier;    /* Above 1 for a sample. */
  const char *creator; /* "dotnet-gcdump" at first. PerfView writes NULL. */
  const char *log;
  bool has_deferred_names; /* The extra region in a dump of .NET Native. */
  uint32_t n_spare_nodes;  /* Undefined ones after the others. */

  /*< private >*/
  GArray *types;
  GArray *nodes;
  GArray *segments;
} HsGcdumpWriter;

/* The node "[.NET Roots]". */
#define HS_GCDUMP_WRITER_TOP 0U

HsGcdumpWriter *hs_gcdump_writer_new (void);
void hs_gcdump_writer_free (HsGcdumpWriter *writer);

/* These return the node's index. A NULL @type makes an undefined node. Strings must outlive the
 * writer. */
uint32_t hs_gcdump_writer_add_object (HsGcdumpWriter *writer, const char *type, const char *module,
                                      int32_t size, uint64_t address);
uint32_t hs_gcdump_writer_add_group (HsGcdumpWriter *writer, uint32_t parent, const char *name);

void hs_gcdump_writer_add_child (HsGcdumpWriter *writer, uint32_t parent, uint32_t child);

/* A segment that holds one generation: 0 to 2, 3 for large or 4 for pinned objects. */
void hs_gcdump_writer_add_segment (HsGcdumpWriter *writer, uint64_t start, uint64_t end,
                                   uint32_t generation);

GBytes *hs_gcdump_writer_finish (const HsGcdumpWriter *writer);

/* A whole dump with a little of everything: a static list of @n_orders of Shop.Order, each 40 bytes
 * and with a string of 28, and one object for each other kind of root. */
GBytes *hs_gcdump_writer_example (uint32_t n_orders);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsGcdumpWriter, hs_gcdump_writer_free)
