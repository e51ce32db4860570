#pragma once

#include "base/hs-error.h"
#include "packer.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"

/* An HPROF file with @n_orders of the class Order, which refer to each other in a chain and hold
 * numbers that do not compress. Roots and a new segment come every 100. */
GBytes *make_dump (uint32_t n_orders);

char *write_bytes (const char *name, GBytes *bytes);

/* Opens @bytes as a file. @error may be NULL. */
HsHeap *try_open (GBytes *bytes, uint32_t dump_index, GError **error);

/* Asserts that @heap is that of make_dump (@n_orders), whole. */
void assert_is_dump (const HsHeap *heap, uint32_t n_orders);
void assert_opens_as_dump (GBytes *bytes, uint32_t n_orders);

void assert_refused (GBytes *bytes, HsError code, const char *words);

/* Returns true in a child process that has these caps, and in the parent false once the child has
 * passed. The cap on memory is left out under AddressSanitizer, which reserves terabytes. */
bool enter_capped_child (uint32_t megabytes, uint32_t seconds);

void add_fault_tests (void);
void add_limit_tests (void);
void add_packed_tests (void);
void add_refusal_tests (void);
void add_source_tests (void);
