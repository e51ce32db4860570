#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Numbers for people, in the user's locale. The caller frees every result. */
char *hs_format_size (uint64_t bytes);               /* 40 B, 1.2 MB */
char *hs_format_size_change (int64_t bytes);         /* +1.2 MB */
char *hs_format_count (uint64_t count);              /* 402,118 */
char *hs_format_count_change (int64_t count);        /* +402,118 */
char *hs_format_share (uint64_t part, uint64_t all); /* 45.2% */
char *hs_format_address (uint64_t address);          /* 0x7c0411a28, in every locale */

/* For text that is wrapped: a copy in which no line can break inside a size. */
char *hs_bind_sizes (const char *text);

/* Stands in for a 64-bit count in ngettext (), whose forms depend on the last digits. */
unsigned long hs_plural (uint64_t count);

/* Reads "1500", "1.5 kB", "10M" or "2GiB", in every locale. */
bool hs_parse_size (const char *text, uint64_t *bytes);

/* Reads hexadecimal, with or without "0x", and as debuggers and other heap tools write it. */
bool hs_parse_address (const char *text, uint64_t *address);
