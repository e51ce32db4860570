#pragma once

#include <stdbool.h>
#include <stdint.h>

/* How much anonymous memory big arrays may take together. By default it is most of the least of:
 * the memory available, the control group's limit, RLIMIT_DATA and HEAPSIZER_MEMORY_LIMIT. */

/* Replaces the budget; UINT64_MAX restores the default. */
void hs_memory_budget_set (uint64_t bytes);

/* Returns false, and takes nothing, if @bytes do not fit. */
bool hs_memory_budget_take (uint64_t bytes);
void hs_memory_budget_return (uint64_t bytes);
