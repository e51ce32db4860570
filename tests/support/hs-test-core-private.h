#pragma once

#include "support/hs-test-core.h"

/* The TypeDef rows of the assembly. Its Field rows follow the declarations in hs-test-core.h. */
enum
{
  ROW_OBJECT = 1,
  ROW_STRING,
  ROW_PAIR,
  ROW_COLOUR,
  ROW_NODE,
  ROW_LIST,
  N_ROWS,
};

enum
{
  FIELD_KEY = 1,
  FIELD_COUNT,
  FIELD_VALUE,
  FIELD_GREEN,
  FIELD_NEXT,
  FIELD_PAIR,
  FIELD_FIRST,
  FIELD_ITEMS,
  FIELD_SIZE,
  N_FIELDS,
};

#define IMAGE_HEADER_SIZE 512U
#define THREAD_ID 4242U

uint64_t hs_test_core_area_address (HsArea area);

/* Appends the low @size bytes of @value. */
void hs_test_core_append (GByteArray *bytes, uint32_t size, uint64_t value);

/* Fills the image's two areas. */
void hs_test_core_add_assembly (HsTestCore *core, const char *const *renames);
