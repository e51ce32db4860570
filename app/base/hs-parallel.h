#pragma once

#include "base/hs-progress.h"

/* How many threads share a job: HEAPSIZER_THREADS if set, else one a core. */
uint32_t hs_parallel_get_threads (void);

/* 0 restores the default. Not to be called while a job runs. */
void hs_parallel_set_threads (uint32_t threads);

typedef struct
{
  uint64_t first;
  uint64_t end;
  uint64_t number; /* Slices count from 0 and are started in order. */
  uint32_t worker; /* Below hs_parallel_get_threads (); a worker runs one slice at a time. */
} HsSlice;

typedef bool (*HsSliceFunc) (const HsSlice *slice, void *data, GError **error);

/* A slice of this many objects is worth a hand-over and ends soon after a Cancel. */
#define HS_SLICE_OBJECTS (1U << 16)

/* Runs @func over [0, @count) in slices of @grain, and advances @progress by each. Starts no
 * slice after a failure or a Cancel; the error is that of the lowest slice that failed. */
bool hs_parallel_for (uint64_t count, uint64_t grain, HsSliceFunc func, void *data,
                      HsProgress *progress, GError **error);
