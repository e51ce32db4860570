#pragma once

#include "base/hs-cursor.h"

/* The tables and heaps of an assembly's metadata, as ECMA-335 II.22 and II.24 lay them out. */

typedef enum
{
  HS_CLR_TABLE_TYPE_REF = 0x01,
  HS_CLR_TABLE_TYPE_DEF = 0x02,
  HS_CLR_TABLE_FIELD = 0x04,
  HS_CLR_TABLE_CONSTANT = 0x0b,
  HS_CLR_TABLE_ASSEMBLY = 0x20,
  HS_CLR_TABLE_NESTED_CLASS = 0x29,
} HsClrTableId;

typedef struct HsClrMetadata HsClrMetadata;

/* @bytes must outlive the result. Returns NULL if they are not metadata. */
HsClrMetadata *hs_clr_metadata_new (const uint8_t *bytes, uint64_t size);
void hs_clr_metadata_free (HsClrMetadata *metadata);

/* Each returns the bytes that the metadata holds, which need not be UTF-8, or NULL if there is no
 * such row. A type is a TypeDef or TypeRef: "System.Collections.Generic.List`1+Enumerator". */
char *hs_clr_metadata_type_name (const HsClrMetadata *metadata, HsClrTableId table, uint32_t row);
char *hs_clr_metadata_field_name (const HsClrMetadata *metadata, uint32_t row);
char *hs_clr_metadata_assembly_name (const HsClrMetadata *metadata);

/* Where the assembly's name is, among the bytes that the metadata was made from. */
const uint8_t *hs_clr_metadata_locate_assembly_name (const HsClrMetadata *metadata);

uint32_t hs_clr_metadata_n_rows (const HsClrMetadata *metadata, HsClrTableId table);

/* Empty if there is no such row. */
HsCursor hs_clr_metadata_field_signature (const HsClrMetadata *metadata, uint32_t row);

/* The fields of a TypeDef are the rows from @first up to @end, all of which exist. */
void hs_clr_metadata_type_fields (const HsClrMetadata *metadata, uint32_t row, uint32_t *first,
                                  uint32_t *end);

/* The value of a literal field of at most 8 bytes, not sign-extended. */
bool hs_clr_metadata_constant (const HsClrMetadata *metadata, uint32_t field, uint64_t *value);

/* Reads a compressed number, as in signatures. */
uint32_t hs_clr_read_compressed (HsCursor *cursor);
