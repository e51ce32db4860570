/* Reads names, signatures and constants from an assembly's ECMA-335 metadata. A column's width
 * depends on the number of rows in other tables, so opening works out all the widths once. After
 * that a cell is read from the dump in constant time. */

#include "formats/clr/metadata/hs-clr-metadata.h"

#include "base/hs-limits.h"

#define SIGNATURE 0x424a5342U /* BSJB */
#define MAX_IDENTIFIER_BYTES 1024U
#define MAX_COLUMNS 9U
#define N_TABLES 64U
#define N_KNOWN_TABLES (HS_CLR_TABLE_NESTED_CLASS + 1U)

/* Flags in the header of the table stream. */
#define WIDE_STRINGS 0x01U
#define WIDE_GUIDS 0x02U
#define WIDE_BLOBS 0x04U
#define HAS_EXTRA_WORD 0x40U

/* A column is one of these or, below 64, an index into the table of that number. */
enum
{
  END = N_TABLES,
  U16,
  U32,
  STRING,
  GUID,
  BLOB,
  TYPE_DEF_OR_REF,
  HAS_CONSTANT,
  HAS_ATTRIBUTE,
  HAS_MARSHAL,
  HAS_SECURITY,
  MEMBER_PARENT,
  HAS_SEMANTICS,
  METHOD_DEF_OR_REF,
  MEMBER_FORWARDED,
  IMPLEMENTATION,
  ATTRIBUTE_TYPE,
  SCOPE,
  N_COLUMN_KINDS,
};

/* A coded index has a tag of so many bits, and a row in one of these tables. */
static const struct
{
  uint8_t tag_bits;
  uint8_t tables[23];
} coded_indices[N_COLUMN_KINDS] = {
  [TYPE_DEF_OR_REF] = { .tag_bits = 2, .tables = { 0x02, 0x01, 0x1b, END } },
  [HAS_CONSTANT] = { .tag_bits = 2, .tables = { 0x04, 0x08, 0x17, END } },
  [HAS_ATTRIBUTE] = { .tag_bits = 5, .tables = { 0x06, 0x04, 0x01, 0x02, 0x08, 0x09, 0x0a, 0x00,
                                                 0x0e, 0x17, 0x14, 0x11, 0x1a, 0x1b, 0x20, 0x23,
                                                 0x26, 0x27, 0x28, 0x2a, 0x2c, 0x2b, END } },
  [HAS_MARSHAL] = { .tag_bits = 1, .tables = { 0x04, 0x08, END } },
  [HAS_SECURITY] = { .tag_bits = 2, .tables = { 0x02, 0x06, 0x20, END } },
  [MEMBER_PARENT] = { .tag_bits = 3, .tables = { 0x02, 0x01, 0x1a, 0x06, 0x1b, END } },
  [HAS_SEMANTICS] = { .tag_bits = 1, .tables = { 0x14, 0x17, END } },
  [METHOD_DEF_OR_REF] = { .tag_bits = 1, .tables = { 0x06, 0x0a, END } },
  [MEMBER_FORWARDED] = { .tag_bits = 1, .tables = { 0x04, 0x06, END } },
  [IMPLEMENTATION] = { .tag_bits = 2, .tables = { 0x26, 0x23, 0x27, END } },
  [ATTRIBUTE_TYPE] = { .tag_bits = 3, .tables = { 0x06, 0x0a, END } },
  [SCOPE] = { .tag_bits = 2, .tables = { 0x00, 0x1a, 0x23, 0x01, END } },
};

/* Tables follow each other without offsets, so finding one takes the columns of all before it. */
static const uint8_t schema[N_KNOWN_TABLES][MAX_COLUMNS + 1] = {
  { U16, STRING, GUID, GUID, GUID, END },                       /* Module */
  { SCOPE, STRING, STRING, END },                               /* TypeRef */
  { U32, STRING, STRING, TYPE_DEF_OR_REF, 0x04, 0x06, END },    /* TypeDef */
  { 0x04, END },                                                /* FieldPtr */
  { U16, STRING, BLOB, END },                                   /* Field */
  { 0x06, END },                                                /* MethodPtr */
  { U32, U16, U16, STRING, BLOB, 0x08, END },                   /* MethodDef */
  { 0x08, END },                                                /* ParamPtr */
  { U16, U16, STRING, END },                                    /* Param */
  { 0x02, TYPE_DEF_OR_REF, END },                               /* InterfaceImpl */
  { MEMBER_PARENT, STRING, BLOB, END },                         /* MemberRef */
  { U16, HAS_CONSTANT, BLOB, END },                             /* Constant */
  { HAS_ATTRIBUTE, ATTRIBUTE_TYPE, BLOB, END },                 /* CustomAttribute */
  { HAS_MARSHAL, BLOB, END },                                   /* FieldMarshal */
  { U16, HAS_SECURITY, BLOB, END },                             /* DeclSecurity */
  { U16, U32, 0x02, END },                                      /* ClassLayout */
  { U32, 0x04, END },                                           /* FieldLayout */
  { BLOB, END },                                                /* StandAloneSig */
  { 0x02, 0x14, END },                                          /* EventMap */
  { 0x14, END },                                                /* EventPtr */
  { U16, STRING, TYPE_DEF_OR_REF, END },                        /* Event */
  { 0x02, 0x17, END },                                          /* PropertyMap */
  { 0x17, END },                                                /* PropertyPtr */
  { U16, STRING, BLOB, END },                                   /* Property */
  { U16, 0x06, HAS_SEMANTICS, END },                            /* MethodSemantics */
  { 0x02, METHOD_DEF_OR_REF, METHOD_DEF_OR_REF, END },          /* MethodImpl */
  { STRING, END },                                              /* ModuleRef */
  { BLOB, END },                                                /* TypeSpec */
  { U16, MEMBER_FORWARDED, STRING, 0x1a, END },                 /* ImplMap */
  { U32, 0x04, END },                                           /* FieldRVA */
  { U32, U32, END },                                            /* EncLog */
  { U32, END },                                                 /* EncMap */
  { U32, U16, U16, U16, U16, U32, BLOB, STRING, STRING, END },  /* Assembly */
  { U32, END },                                                 /* AssemblyProcessor */
  { U32, U32, U32, END },                                       /* AssemblyOS */
  { U16, U16, U16, U16, U32, BLOB, STRING, STRING, BLOB, END }, /* AssemblyRef */
  { U32, 0x23, END },                                           /* AssemblyRefProcessor */
  { U32, U32, U32, 0x23, END },                                 /* AssemblyRefOS */
  { U32, STRING, BLOB, END },                                   /* File */
  { U32, U32, STRING, STRING, IMPLEMENTATION, END },            /* ExportedType */
  { U32, U32, STRING, IMPLEMENTATION, END },                    /* ManifestResource */
  { 0x02, 0x02, END },                                          /* NestedClass */
};

/* The columns that are read. TypeDef and TypeRef agree on those of the name. */
enum
{
  TYPE_REF_SCOPE = 0,
  TYPE_NAME = 1,
  TYPE_NAMESPACE = 2,
  TYPE_DEF_FIELDS = 4,
  FIELD_NAME = 1,
  FIELD_SIGNATURE = 2,
  CONSTANT_PARENT = 1,
  CONSTANT_VALUE = 2,
  ASSEMBLY_NAME = 7,
  NESTED_INNER = 0,
  NESTED_OUTER = 1,
};

#define SCOPE_IS_TYPE_REF 3U

typedef struct
{
  const uint8_t *rows;
  uint32_t n_rows;
  uint8_t row_size;
  uint8_t offsets[MAX_COLUMNS + 1];
} Table;

struct HsClrMetadata
{
  HsCursor strings;
  HsCursor blobs;
  Table tables[N_TABLES];
};

static uint8_t
column_size (const HsClrMetadata *metadata, uint8_t heap_flags, uint8_t column)
{
  uint32_t n_rows = 0;

  switch (column)
    {
    case U16:
      return 2;
    case U32:
      return 4;
    case STRING:
      return heap_flags & WIDE_STRINGS ? 4 : 2;
    case GUID:
      return heap_flags & WIDE_GUIDS ? 4 : 2;
    case BLOB:
      return heap_flags & WIDE_BLOBS ? 4 : 2;
    default:
      break;
    }
  if (column < N_TABLES)
    return metadata->tables[column].n_rows > UINT16_MAX ? 4 : 2;
  for (const uint8_t *table = coded_indices[column].tables; *table != END; table++)
    n_rows = MAX (n_rows, metadata->tables[*table].n_rows);
  return n_rows >> (16 - coded_indices[column].tag_bits) != 0 ? 4 : 2;
}

static bool
read_tables (HsClrMetadata *metadata, HsCursor stream)
{
  hs_cursor_take (&stream, 6);

  const uint8_t heap_flags = hs_cursor_u8 (&stream);
  hs_cursor_take (&stream, 1);

  const uint64_t present = hs_cursor_le64 (&stream);
  hs_cursor_take (&stream, 8);
  for (uint32_t id = 0; id < N_TABLES; id++)
    if (present >> id & 1)
      metadata->tables[id].n_rows = hs_cursor_le32 (&stream);
  if (heap_flags & HAS_EXTRA_WORD)
    hs_cursor_take (&stream, 4);

  for (uint32_t id = 0; id < N_KNOWN_TABLES; id++)
    {
      Table *table = &metadata->tables[id];

      for (uint32_t column = 0; schema[id][column] != END; column++)
        {
          table->row_size += column_size (metadata, heap_flags, schema[id][column]);
          table->offsets[column + 1] = table->row_size;
        }
      table->rows = hs_cursor_take (&stream, (uint64_t) table->n_rows * table->row_size);
    }
  return !stream.failed;
}

HsClrMetadata *
hs_clr_metadata_new (const uint8_t *bytes, uint64_t size)
{
  g_autofree HsClrMetadata *metadata = g_new0 (HsClrMetadata, 1);
  HsCursor root = hs_cursor_at (bytes, size, 0);
  HsCursor tables = { 0 };

  if (bytes == NULL || hs_cursor_le32 (&root) != SIGNATURE)
    return NULL;
  hs_cursor_take (&root, 8);
  hs_cursor_take (&root, hs_cursor_le32 (&root) + 2ULL);
  for (uint32_t left = hs_cursor_le16 (&root) & 0xff; left > 0 && !root.failed; left--)
    {
      const uint64_t offset = hs_cursor_le32 (&root);
      const uint64_t length = hs_cursor_le32 (&root);
      char name[32] = { 0 };

      memcpy (name, bytes + root.position, MIN (hs_cursor_left (&root), sizeof name - 1));
      hs_cursor_take (&root, hs_align (strlen (name) + 1, 4));
      if (offset + length > size)
        return NULL;
      if (g_str_equal (name, "#~") || g_str_equal (name, "#-"))
        tables = hs_cursor_at (bytes + offset, length, 0);
      else if (g_str_equal (name, "#Strings"))
        metadata->strings = hs_cursor_at (bytes + offset, length, 0);
      else if (g_str_equal (name, "#Blob"))
        metadata->blobs = hs_cursor_at (bytes + offset, length, 0);
    }
  if (tables.data == NULL || metadata->strings.data == NULL || !read_tables (metadata, tables))
    return NULL;
  return g_steal_pointer (&metadata);
}

void
hs_clr_metadata_free (HsClrMetadata *metadata)
{
  g_free (metadata);
}

static bool
has_row (const HsClrMetadata *metadata, HsClrTableId id, uint32_t row)
{
  return row >= 1 && row <= metadata->tables[id].n_rows;
}

/* 0 if there is no such row. */
static uint32_t
read_cell (const HsClrMetadata *metadata, HsClrTableId id, uint32_t row, uint32_t column)
{
  const Table *table = &metadata->tables[id];

  if (!has_row (metadata, id, row))
    return 0;

  const uint8_t *cell =
      table->rows + (uint64_t) (row - 1) * table->row_size + table->offsets[column];
  return table->offsets[column + 1] - table->offsets[column] == 2 ? hs_load_le16 (cell)
                                                                  : hs_load_le32 (cell);
}

/* In a table that is sorted by @column. Returns 0 if no row has @key there. */
static uint32_t
find_row (const HsClrMetadata *metadata, HsClrTableId id, uint32_t column, uint32_t key)
{
  for (uint32_t low = 0, high = metadata->tables[id].n_rows; low < high;)
    {
      const uint32_t middle = low + (high - low) / 2;
      const uint32_t cell = read_cell (metadata, id, middle + 1, column);

      if (cell == key)
        return middle + 1;
      if (cell < key)
        low = middle + 1;
      else
        high = middle;
    }
  return 0;
}

static char *
read_string (const HsClrMetadata *metadata, HsClrTableId id, uint32_t row, uint32_t column)
{
  const HsCursor heap = hs_cursor_at (metadata->strings.data, metadata->strings.end,
                                      read_cell (metadata, id, row, column));
  const char *text = (const char *) heap.data + heap.position;

  if (!has_row (metadata, id, row))
    return NULL;
  return g_strndup (text, strnlen (text, MIN (hs_cursor_left (&heap), MAX_IDENTIFIER_BYTES)));
}

static HsCursor
read_blob (const HsClrMetadata *metadata, HsClrTableId id, uint32_t row, uint32_t column)
{
  HsCursor heap = hs_cursor_at (metadata->blobs.data, metadata->blobs.end,
                                read_cell (metadata, id, row, column));
  const uint32_t size = hs_clr_read_compressed (&heap);

  if (size > hs_cursor_left (&heap))
    return (HsCursor){ 0 };
  return hs_cursor_at (heap.data, heap.position + size, heap.position);
}

uint32_t
hs_clr_read_compressed (HsCursor *cursor)
{
  const uint32_t first = hs_cursor_u8 (cursor);

  if (first < 0x80)
    return first;

  const uint32_t high = (first & 0x3f) << 8 | hs_cursor_u8 (cursor);
  return first < 0xc0 ? high : (high & 0x1fff) << 16 | hs_cursor_be16 (cursor);
}

static uint32_t
find_enclosing (const HsClrMetadata *metadata, HsClrTableId table, uint32_t row)
{
  if (table == HS_CLR_TABLE_TYPE_REF)
    {
      const uint32_t scope = read_cell (metadata, table, row, TYPE_REF_SCOPE);

      return (scope & 3) == SCOPE_IS_TYPE_REF ? scope >> 2 : 0;
    }
  return read_cell (metadata, HS_CLR_TABLE_NESTED_CLASS,
                    find_row (metadata, HS_CLR_TABLE_NESTED_CLASS, NESTED_INNER, row),
                    NESTED_OUTER);
}

char *
hs_clr_metadata_type_name (const HsClrMetadata *metadata, HsClrTableId table, uint32_t row)
{
  char *name = NULL;

  for (uint32_t depth = 0; has_row (metadata, table, row) && depth < HS_MAX_STRUCT_NESTING; depth++)
    {
      g_autofree char *inner = name;
      g_autofree char *own = read_string (metadata, table, row, TYPE_NAME);
      g_autofree char *namespace = read_string (metadata, table, row, TYPE_NAMESPACE);

      name = g_strconcat (namespace, *namespace != '\0' ? "." : "", own, inner != NULL ? "+" : "",
                          inner, NULL);
      row = find_enclosing (metadata, table, row);
    }
  return name;
}

char *
hs_clr_metadata_field_name (const HsClrMetadata *metadata, uint32_t row)
{
  return read_string (metadata, HS_CLR_TABLE_FIELD, row, FIELD_NAME);
}

char *
hs_clr_metadata_assembly_name (const HsClrMetadata *metadata)
{
  return read_string (metadata, HS_CLR_TABLE_ASSEMBLY, 1, ASSEMBLY_NAME);
}

const uint8_t *
hs_clr_metadata_locate_assembly_name (const HsClrMetadata *metadata)
{
  const uint32_t index = read_cell (metadata, HS_CLR_TABLE_ASSEMBLY, 1, ASSEMBLY_NAME);

  return metadata->strings.data + MIN (index, metadata->strings.end);
}

uint32_t
hs_clr_metadata_n_rows (const HsClrMetadata *metadata, HsClrTableId table)
{
  return metadata->tables[table].n_rows;
}

HsCursor
hs_clr_metadata_field_signature (const HsClrMetadata *metadata, uint32_t row)
{
  return read_blob (metadata, HS_CLR_TABLE_FIELD, row, FIELD_SIGNATURE);
}

void
hs_clr_metadata_type_fields (const HsClrMetadata *metadata, uint32_t row, uint32_t *first,
                             uint32_t *end)
{
  *first = MAX (read_cell (metadata, HS_CLR_TABLE_TYPE_DEF, row, TYPE_DEF_FIELDS), 1);
  *end = metadata->tables[HS_CLR_TABLE_FIELD].n_rows + 1;
  if (has_row (metadata, HS_CLR_TABLE_TYPE_DEF, row + 1))
    *end = MIN (*end, read_cell (metadata, HS_CLR_TABLE_TYPE_DEF, row + 1, TYPE_DEF_FIELDS));
}

bool
hs_clr_metadata_constant (const HsClrMetadata *metadata, uint32_t field, uint64_t *value)
{
  const uint32_t row = find_row (metadata, HS_CLR_TABLE_CONSTANT, CONSTANT_PARENT, field << 2);
  HsCursor blob = read_blob (metadata, HS_CLR_TABLE_CONSTANT, row, CONSTANT_VALUE);

  *value = 0;
  for (uint32_t shift = 0; shift < 64; shift += 8)
    *value |= (uint64_t) hs_cursor_u8 (&blob) << shift;
  return row != 0;
}
