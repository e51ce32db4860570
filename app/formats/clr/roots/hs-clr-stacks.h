#pragma once

#include "formats/clr/hs-clr-dump.h"

/* Scans the registers and stack of a native Thread conservatively, and returns the HsObject that
 * they point into, each once. The bytes scanned are taken from @allowance, and once that is spent
 * nothing more is found. */
GArray *hs_clr_scan_stack (const HsClrDump *dump, uint64_t thread, const HsProcessThread *os_thread,
                           uint64_t *allowance);
