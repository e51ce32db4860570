#pragma once

#include <glib.h>
#include <stdint.h>

/* The rows of a file of tab-separated values, each a GStrv. There is at least one. */
GPtrArray *hs_test_read_table (const char *path);

/* The value of a cell that must be a decimal number. */
uint64_t hs_test_number (const char *cell);
