#include "support/hs-gcdump-writer.h"

typedef struct
{
  const char *name;
  const char *module;
  int32_t size;
} Type;

typedef struct
{
  uint32_t type;
  int32_t size;
  uint64_t address;
  GArray *children;
} Node;

typedef struct
{
  uint64_t words[7]; /* The start, the end and five ends of generations. */
} Segment;

static void
clear_node (void *data)
{
  g_array_unref (((Node *) data)->children);
}

HsGcdumpWriter *
hs_gcdump_writer_new (void)
{
  HsGcdumpWriter *writer = g_new0 (HsGcdumpWriter, 1);
  const Type undefined = { "UNDEFINED", NULL, 0 };

  writer->is_64_bit = true;
  writer->multiplier = 1;
  writer->creator = "dotnet-gcdump";
  writer->types = g_array_new (FALSE, FALSE, sizeof (Type));
  writer->nodes = g_array_new (FALSE, FALSE, sizeof (Node));
  writer->segments = g_array_new (FALSE, FALSE, sizeof (Segment));
  g_array_set_clear_func (writer->nodes, clear_node);
  g_array_append_val (writer->types, undefined);
  hs_gcdump_writer_add_object (writer, "[.NET Roots]", NULL, 0, 0);
  return writer;
}

void
hs_gcdump_writer_free (HsGcdumpWriter *writer)
{
  g_array_unref (writer->types);
  g_array_unref (writer->nodes);
  g_array_unref (writer->segments);
  g_free (writer);
}

static uint32_t
intern_type (HsGcdumpWriter *writer, Type type)
{
  for (uint32_t i = 0; i < writer->types->len; i++)
    {
      const Type *known = &g_array_index (writer->types, Type, i);

      if (g_str_equal (known->name, type.name) && g_strcmp0 (known->module, type.module) == 0)
        return i;
    }
  g_array_append_val (writer->types, type);
  return writer->types->len - 1;
}

uint32_t
hs_gcdump_writer_add_object (HsGcdumpWriter *writer, const char *type, const char *module,
                             int32_t size, uint64_t address)
{
  const Node node = { type != NULL ? intern_type (writer, (Type){ type, module, size }) : 0, size,
                      address, g_array_new (FALSE, FALSE, sizeof (uint32_t)) };

  g_array_append_val (writer->nodes, node);
  return writer->nodes->len - 1;
}

uint32_t
hs_gcdump_writer_add_group (HsGcdumpWriter *writer, uint32_t parent, const char *name)
{
  const uint32_t group = hs_gcdump_writer_add_object (writer, name, NULL, 0, 0);

  hs_gcdump_writer_add_child (writer, parent, group);
  return group;
}

void
hs_gcdump_writer_add_child (HsGcdumpWriter *writer, uint32_t parent, uint32_t child)
{
  g_array_append_val (g_array_index (writer->nodes, Node, parent).children, child);
}

void
hs_gcdump_writer_add_segment (HsGcdumpWriter *writer, uint64_t start, uint64_t end,
                              uint32_t generation)
{
  Segment segment = { { start, end } };

  segment.words[2 + generation] = end;
  g_array_append_val (writer->segments, segment);
}

static void
put (GByteArray *out, uint64_t value, uint32_t size)
{
  const uint64_t bytes = GUINT64_TO_LE (value);

  g_byte_array_append (out, (const uint8_t *) &bytes, size);
}

static void
put_zeroes (GByteArray *out, uint32_t size)
{
  g_byte_array_set_size (out, out->len + size);
  memset (out->data + out->len - size, 0, size);
}

static void
put_text (GByteArray *out, const char *text)
{
  glong n_units = -1;
  g_autofree gunichar2 *units =
      text != NULL ? g_utf8_to_utf16 (text, -1, NULL, &n_units, NULL) : NULL;

  put (out, (uint64_t) n_units, 4);
  for (glong i = 0; i < n_units; i++)
    {
      char bytes[6];

      g_byte_array_append (out, (const uint8_t *) bytes,
                           (guint) g_unichar_to_utf8 (units[i], bytes));
    }
}

static void
put_packed (GByteArray *out, int64_t value)
{
  uint32_t shift = 0;

  while (value >> (shift + 6) != 0 && value >> (shift + 6) != -1)
    shift += 7;
  for (; shift > 0; shift -= 7)
    put (out, (uint64_t) (value >> shift) | 0x80, 1);
  put (out, (uint64_t) value & 0x7f, 1);
}

static void
begin_object (GByteArray *out, const char *name, uint32_t version, uint32_t oldest_reader)
{
  put (out, 0x010404, 3);
  put (out, version, 4);
  put (out, oldest_reader, 4);
  put_text (out, name);
  put (out, 6, 1);
}

/* As the tools do, it writes the undefined node first and the groups last, the top at the end. */
static GByteArray *
make_blob (const HsGcdumpWriter *writer, uint32_t *offsets)
{
  const uint32_t n_nodes = writer->nodes->len;
  GByteArray *blob = g_byte_array_new ();

  put (blob, 0, 2);
  for (uint32_t turn = 0; turn < 2 * n_nodes; turn++)
    {
      const uint32_t index = turn < n_nodes ? turn : 2 * n_nodes - 1 - turn;
      const Node *node = &g_array_index (writer->nodes, Node, index);
      const bool has_size = node->size != g_array_index (writer->types, Type, node->type).size;

      if (node->type == 0 || (node->address == 0) != (turn >= n_nodes))
        continue;
      offsets[index] = blob->len;
      put_packed (blob, node->type * 2 + has_size);
      if (has_size)
        put_packed (blob, node->size);
      put_packed (blob, node->children->len);
      for (uint32_t i = 0; i < node->children->len; i++)
        put_packed (blob, (int64_t) g_array_index (node->children, uint32_t, i) - index);
    }
  return blob;
}

static void
put_types (GByteArray *out, const GArray *types)
{
  put (out, types->len, 4);
  for (uint32_t i = 0; i < types->len; i++)
    {
      const Type *type = &g_array_index (types, Type, i);

      put_text (out, type->name);
      put (out, (uint64_t) type->size, 4);
      put_text (out, type->module);
    }
}

/* The contents of a region are never read, so any bytes will do. */
static void
put_region (GByteArray *out, GArray *region_ends)
{
  put (out, region_ends->len, 4);
  put (out, UINT64_MAX, 7);
  g_array_append_val (region_ends, out->len);
}

static void
put_graph (GByteArray *out, const HsGcdumpWriter *writer, GArray *region_ends)
{
  const uint32_t n_nodes = writer->nodes->len;
  g_autofree uint32_t *offsets = g_new0 (uint32_t, n_nodes);
  g_autoptr (GByteArray) blob = make_blob (writer, offsets);
  int64_t total = 0;

  for (uint32_t i = 0; i < n_nodes; i++)
    total += g_array_index (writer->nodes, Node, i).size;
  begin_object (out, "Graphs.MemoryGraph", 1, writer->has_deferred_names);
  put (out, (uint64_t) total, 8);
  put (out, HS_GCDUMP_WRITER_TOP, 4);
  put_types (out, writer->types);
  put (out, n_nodes + writer->n_spare_nodes, 4);
  for (uint32_t i = 0; i < n_nodes; i++)
    put (out, offsets[i], 4);
  put_zeroes (out, writer->n_spare_nodes * 4);
  put (out, blob->len, 4);
  g_byte_array_append (out, blob->data, blob->len);
  if (writer->has_deferred_names)
    put_region (out, region_ends);
  put (out, n_nodes, 4);
  for (uint32_t i = 0; i < n_nodes; i++)
    put (out, g_array_index (writer->nodes, Node, i).address, 8);
  put (out, 8, 1);
  put (out, writer->is_64_bit, 1);
  put (out, 6, 1);
}

static void
put_segments (GByteArray *out, const GArray *segments)
{
  if (segments->len == 0)
    {
      put (out, 1, 1);
      return;
    }
  begin_object (out, "DotNetHeapInfo", 0, 0);
  put (out, 0, 8);
  put (out, segments->len, 4);

  const uint32_t first_type = out->len + 1;
  for (uint32_t i = 0; i < segments->len; i++)
    {
      if (i == 0)
        begin_object (out, "GCHeapDumpSegment", 1, 1);
      else
        put (out, (uint64_t) first_type << 16 | 0x0204, 6);
      for (uint32_t word = 0; word < 7; word++)
        put (out, g_array_index (segments, Segment, i).words[word], 8);
      put (out, 6, 1);
    }
  put (out, 6, 1);
}

static void
put_trailer (GByteArray *out, const GArray *region_ends)
{
  const uint32_t table = out->len;

  put (out, region_ends->len, 4);
  for (uint32_t i = 0; i < region_ends->len; i++)
    put (out, g_array_index (region_ends, uint32_t, i), 4);
  put (out, table, 4);
  put (out, out->len - 4, 4);
}

GBytes *
hs_gcdump_writer_finish (const HsGcdumpWriter *writer)
{
  GByteArray *out = g_byte_array_new ();
  g_autoptr (GArray) region_ends = g_array_new (FALSE, FALSE, sizeof (uint32_t));
  uint32_t multiplier;

  memcpy (&multiplier, &writer->multiplier, sizeof multiplier);
  put_text (out, "!FastSerialization.1");
  begin_object (out, "GCHeapDump", 10, 8);
  put_graph (out, writer, region_ends);
  put (out, writer->is_64_bit, 1);
  put (out, multiplier, 4);
  put (out, multiplier, 4);
  put (out, 1, 1); /* No JavaScript heap. */
  put_segments (out, writer->segments);
  put_text (out, writer->log);
  put_zeroes (out, 8);
  put_text (out, NULL);
  put_text (out, NULL);
  put_zeroes (out, 4 + 8 + 8 + 4);
  put (out, 12, 1);
  put_region (out, region_ends);
  put (out, 13, 1);
  put_text (out, writer->creator);
  put (out, 0x0606, 2);
  put_trailer (out, region_ends);
  return g_byte_array_free_to_bytes (out);
}

GBytes *
hs_gcdump_writer_example (uint32_t n_orders)
{
  static const char core[] = "/dotnet/Microsoft.NETCore.App/10.0.1/System.Private.CoreLib.dll";
  static const char *const groups[] = { "[local vars]", "[Dependent Handles]", "[Weak handles]" };
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();
  const uint32_t statics =
      hs_gcdump_writer_add_group (writer, HS_GCDUMP_WRITER_TOP, "[static vars]");
  const uint32_t field =
      hs_gcdump_writer_add_group (writer, statics, "[static var Shop.Order[].All]");
  const uint32_t list = hs_gcdump_writer_add_object (writer, "Shop.Order[]", "/app/Shop.dll",
                                                     24 + 8 * (int32_t) n_orders, 0x100000);

  hs_gcdump_writer_add_child (writer, field, list);
  for (uint64_t i = 0; i < n_orders; i++)
    {
      const uint32_t order = hs_gcdump_writer_add_object (writer, "Shop.Order", "/app/Shop.dll", 40,
                                                          0x200000 + i * 72);

      hs_gcdump_writer_add_child (writer, list, order);
      hs_gcdump_writer_add_child (
          writer, order,
          hs_gcdump_writer_add_object (writer, "System.String", core, 28, 0x200028 + i * 72));
    }
  for (uint64_t i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      const uint32_t group = hs_gcdump_writer_add_group (writer, HS_GCDUMP_WRITER_TOP, groups[i]);

      hs_gcdump_writer_add_child (
          writer, group,
          hs_gcdump_writer_add_object (writer, "System.Object", core, 24, 0x1000 + i * 24));
    }
  hs_gcdump_writer_add_segment (writer, 0x100000, 0x200000, 3);
  hs_gcdump_writer_add_segment (writer, 0x200000, 0x10000000, 0);
  return hs_gcdump_writer_finish (writer);
}
