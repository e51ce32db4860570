#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Reading a mapped page that its file no longer has, or that the disk cannot deliver, raises
 * SIGBUS. Under a guard the read yields zeroes instead. Any other SIGBUS has its usual effect. */
typedef struct HsFaultGuard HsFaultGuard;

/* @start and @size are those of a whole read-only mapping. */
HsFaultGuard *hs_fault_guard_new (const void *start, size_t size);

/* To be called before the mapping goes. */
void hs_fault_guard_free (HsFaultGuard *guard);

bool hs_fault_guard_has_fired (const HsFaultGuard *guard);
