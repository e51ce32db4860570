#pragma once

#include <stdint.h>

/* The structs of the core library that programmers think of as one value: dates, Guid, decimal. */

#define HS_CLR_MAX_SCALAR_BYTES 16U

/* Takes all the bytes of one. Returns NULL if they are no valid value. */
typedef char *(*HsClrSpellFunc) (const uint8_t *bytes);

/* Returns NULL unless the struct with that name and size is one of them. */
HsClrSpellFunc hs_clr_find_scalar (const char *definition, uint32_t size);
