#pragma once

#include <stddef.h>
#include <stdint.h>

/* For a file that is no heap dump, or none that can be read: what it is and what to do instead,
 * translated. NULL for any other. @start is the first few kilobytes of the file. */
const char *hs_refusal_find (const uint8_t *start, size_t size);
