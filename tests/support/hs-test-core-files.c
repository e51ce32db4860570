#include "support/hs-test-core-private.h"

#include <elf.h>

/* The two file formats around the process: the assembly's and the core's. */

#define SECTION_ADDRESS 0x2000U
#define CLI_HEADER_SIZE 72U

void
hs_test_core_append (GByteArray *bytes, uint32_t size, uint64_t value)
{
  for (uint32_t i = 0; i < size; i++)
    g_byte_array_append (bytes, &(uint8_t){ i < 8 ? (uint8_t) (value >> 8 * i) : 0 }, 1);
}

static void
append_all (GByteArray *bytes, const GByteArray *more)
{
  g_byte_array_append (bytes, more->data, more->len);
}

static void
append_text (GByteArray *bytes, const char *text)
{
  g_byte_array_append (bytes, (const uint8_t *) text, (guint) strlen (text) + 1);
}

static void
align (GByteArray *bytes)
{
  hs_test_core_append (bytes, -bytes->len % 4, 0);
}

typedef struct
{
  GByteArray *tables;
  GByteArray *strings;
  GByteArray *blobs;
  const char *const *renames;
} Metadata;

static void
add_string (const Metadata *metadata, const char *text)
{
  for (const char *const *pair = metadata->renames; *pair != NULL; pair += 2)
    if (g_str_equal (text, pair[0]))
      text = pair[1];
  hs_test_core_append (metadata->tables, 2, metadata->strings->len);
  append_text (metadata->strings, text);
}

static void
add_blob (const Metadata *metadata, const char *bytes, uint32_t size)
{
  hs_test_core_append (metadata->tables, 2, metadata->blobs->len);
  hs_test_core_append (metadata->blobs, 1, size);
  g_byte_array_append (metadata->blobs, (const uint8_t *) bytes, size);
}

static void
add_type_table (const Metadata *metadata)
{
  static const struct
  {
    const char *namespace;
    const char *name;
    uint32_t first_field;
  } types[] = {
    { "System", "Object", FIELD_KEY }, { "System", "String", FIELD_KEY },
    { "Tiny", "Pair", FIELD_KEY },     { "Tiny", "Colour", FIELD_VALUE },
    { "Tiny", "Node", FIELD_NEXT },    { "System.Collections.Generic", "List`1", FIELD_ITEMS },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (types); i++)
    {
      hs_test_core_append (metadata->tables, 4, 0);
      add_string (metadata, types[i].name);
      add_string (metadata, types[i].namespace);
      hs_test_core_append (metadata->tables, 2, 0);
      hs_test_core_append (metadata->tables, 4, types[i].first_field);
    }
}

#define SIGNATURE(bytes) "\x06" bytes, sizeof (bytes)

static void
add_field_table (const Metadata *metadata)
{
  static const struct
  {
    const char *name;
    const char *signature;
    uint32_t size;
  } fields[] = {
    { "Key", SIGNATURE ("\x0e") },       { "Count", SIGNATURE ("\x08") },
    { "value__", SIGNATURE ("\x08") },   { "Green", SIGNATURE ("\x11\x10") },
    { "next", SIGNATURE ("\x1c") },      { "pair", SIGNATURE ("\x11\x0c") },
    { "first", SIGNATURE ("\x12\x14") }, { "_items", SIGNATURE ("\x1d\x13\x00") },
    { "_size", SIGNATURE ("\x08") },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      hs_test_core_append (metadata->tables, 2, 0);
      add_string (metadata, fields[i].name);
      add_blob (metadata, fields[i].signature, fields[i].size);
    }
}

static void
add_tables (const Metadata *metadata)
{
  const uint32_t n_rows[] = { N_ROWS - 1, N_FIELDS - 1, 1, 1 };

  hs_test_core_append (metadata->tables, 8, 0);
  hs_test_core_append (metadata->tables, 16,
                       1ULL << 0x02 | 1ULL << 0x04 | 1ULL << 0x0b | 1ULL << 0x20);
  for (size_t i = 0; i < G_N_ELEMENTS (n_rows); i++)
    hs_test_core_append (metadata->tables, 4, n_rows[i]);
  add_type_table (metadata);
  add_field_table (metadata);

  /* Constant */
  hs_test_core_append (metadata->tables, 2, 0x08);
  hs_test_core_append (metadata->tables, 2, FIELD_GREEN << 2);
  add_blob (metadata, "\x05\0\0", 4);

  /* Assembly */
  hs_test_core_append (metadata->tables, 18, 0);
  add_string (metadata, "Tiny");
  add_string (metadata, "");
}

static void
append_metadata (GByteArray *bytes, const char *const *renames)
{
  static const char *const names[] = { "#~", "#Strings", "#Blob" };
  g_autoptr (GByteArray) tables = g_byte_array_new ();
  g_autoptr (GByteArray) strings = g_byte_array_new ();
  g_autoptr (GByteArray) blobs = g_byte_array_new ();
  const GByteArray *const streams[] = { tables, strings, blobs };
  uint32_t offset = 20 + 12 + 20 + 16;

  append_text (strings, "");
  append_text (blobs, "");
  add_tables (&(Metadata){ tables, strings, blobs, renames });
  hs_test_core_append (bytes, 18, 0x424a5342);
  hs_test_core_append (bytes, 2, G_N_ELEMENTS (streams));
  for (size_t i = 0; i < G_N_ELEMENTS (streams); offset += streams[i++]->len)
    {
      hs_test_core_append (bytes, 4, offset);
      hs_test_core_append (bytes, 4, streams[i]->len);
      append_text (bytes, names[i]);
      align (bytes);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (streams); i++)
    append_all (bytes, streams[i]);
}

void
hs_test_core_add_assembly (HsTestCore *core, const char *const *renames)
{
  GByteArray *section = core->areas[HS_AREA_METADATA];
  const uint64_t base = hs_test_core_area_address (HS_AREA_IMAGE_HEADER);
  const uint64_t optional = base + 64 + 24;

  hs_test_core_append (section, CLI_HEADER_SIZE, 0);
  append_metadata (section, renames);
  hs_test_core_put (core, base + IMAGE_HEADER_SIZE + 8, 4, SECTION_ADDRESS + CLI_HEADER_SIZE);
  hs_test_core_put (core, base + IMAGE_HEADER_SIZE + 12, 4, section->len - CLI_HEADER_SIZE);

  hs_test_core_append (core->areas[HS_AREA_IMAGE_HEADER], IMAGE_HEADER_SIZE, 0x5a4d);
  hs_test_core_put (core, base + 0x3c, 4, 64);
  hs_test_core_put (core, base + 64, 4, 0x4550);
  hs_test_core_put (core, base + 64 + 6, 2, 1);
  hs_test_core_put (core, base + 64 + 8, 4, 0x600df00d);
  hs_test_core_put (core, base + 64 + 20, 2, 224);
  hs_test_core_put (core, optional + 56, 4, 0x4000);
  hs_test_core_put (core, optional + 208, 4, SECTION_ADDRESS);
  hs_test_core_put (core, optional + 224 + 12, 4, SECTION_ADDRESS);
  hs_test_core_put (core, optional + 224 + 16, 4, section->len);
  hs_test_core_put (core, optional + 224 + 20, 4, IMAGE_HEADER_SIZE);
}

GBytes *
hs_test_core_write_assembly (const HsTestCore *core)
{
  GByteArray *file = g_byte_array_new ();

  append_all (file, core->areas[HS_AREA_IMAGE_HEADER]);
  append_all (file, core->areas[HS_AREA_METADATA]);
  return g_byte_array_free_to_bytes (file);
}

static void
append_note (GByteArray *notes, uint32_t type, GByteArray *note)
{
  hs_test_core_append (notes, 4, sizeof "CORE");
  hs_test_core_append (notes, 4, note->len);
  hs_test_core_append (notes, 4, type);
  append_text (notes, "CORE");
  align (notes);
  append_all (notes, note);
  align (notes);
}

static GByteArray *
write_notes (const HsTestCore *core)
{
  const HsArea mapped[] = { HS_AREA_IMAGE_HEADER, HS_AREA_RUNTIME };
  GByteArray *notes = g_byte_array_new ();
  g_autoptr (GByteArray) files = g_byte_array_new ();
  g_autoptr (GByteArray) status = g_byte_array_new ();

  hs_test_core_append (files, 8, G_N_ELEMENTS (mapped));
  hs_test_core_append (files, 8, 4096);
  for (size_t i = 0; i < G_N_ELEMENTS (mapped); i++)
    {
      hs_test_core_append (files, 8, hs_test_core_area_address (mapped[i]));
      hs_test_core_append (files, 16, hs_test_core_area_address (mapped[i]) + 4096);
    }
  append_text (files, core->assembly_path);
  append_text (files, core->runtime_path);
  append_note (notes, NT_FILE, files);

  hs_test_core_append (status, 32, 0);
  hs_test_core_append (status, 80 + 19 * 8, THREAD_ID);
  hs_test_core_append (status, 72, hs_test_core_area_address (HS_AREA_STACK));
  append_note (notes, NT_PRSTATUS, status);
  return notes;
}

static void
append_segment (GByteArray *file, uint32_t type, uint64_t address, uint64_t size, uint64_t *offset)
{
  hs_test_core_append (file, 8, type);
  hs_test_core_append (file, 8, *offset);
  hs_test_core_append (file, 16, address);
  hs_test_core_append (file, 8, size);
  hs_test_core_append (file, 16, size);
  *offset += size;
}

GBytes *
hs_test_core_write (const HsTestCore *core)
{
  g_autoptr (GByteArray) notes = write_notes (core);
  GByteArray *file = g_byte_array_new ();
  uint64_t offset = sizeof (Elf64_Ehdr) + (HS_N_AREAS + 1) * sizeof (Elf64_Phdr);

  hs_test_core_append (file, 16, 0x010102464c457f);
  hs_test_core_append (file, 2, ET_CORE);
  hs_test_core_append (file, 14, EM_X86_64);
  hs_test_core_append (file, 22, sizeof (Elf64_Ehdr));
  hs_test_core_append (file, 2, sizeof (Elf64_Phdr));
  hs_test_core_append (file, 8, HS_N_AREAS + 1);
  append_segment (file, PT_NOTE, 0, notes->len, &offset);
  for (HsArea area = 0; area < HS_N_AREAS; area++)
    append_segment (file, PT_LOAD, hs_test_core_area_address (area),
                    core->omitted[area] ? 0 : core->areas[area]->len, &offset);
  append_all (file, notes);
  for (HsArea area = 0; area < HS_N_AREAS; area++)
    if (!core->omitted[area])
      append_all (file, core->areas[area]);
  return g_byte_array_free_to_bytes (file);
}
