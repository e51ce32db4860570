#pragma once

#include "base/hs-progress.h"
#include "views/hs-kept.h"

/* Runs blocking work off the main thread, one request at a time: starting a request cancels the
 * one before, whose result is then never delivered. A job starts as all zeroes inside its owner,
 * which cancels it when disposed. For the main thread only. */
typedef struct
{
  GCancellable *cancellable;
  HsProgress *progress; /* Of the running request; NULL while there is none. */
} HsJob;

/* A request is the caller's own struct, from g_new0 (), with room for the results. It starts with
 * `HsKept *kept`, which holds references to all that the work reads or makes. Both are freed on a
 * worker, as freeing big arrays is slow, so a request must not keep widgets or sessions. */

/* On a worker. */
typedef bool (*HsWorkFunc) (void *request, HsProgress *progress, GError **error);

/* On the main thread, unless cancelled. @error is NULL on success. */
typedef void (*HsDoneFunc) (void *owner, void *request, const GError *error);

/* Takes over @request. @done may be NULL. */
void hs_job_start (HsJob *job, HsWorkFunc work, HsDoneFunc done, void *request, void *owner);
void hs_job_cancel (HsJob *job);

/* For a request that is never started. */
void hs_job_discard_request (void *request);

static inline bool
hs_job_is_running (const HsJob *job)
{
  return job->progress != NULL;
}

/* Calls @free_func on a worker, unless @data is NULL. */
void hs_free_later (void *data, GDestroyNotify free_func);

/* g_clear_pointer () for what may be the last reference to a heap, an analysis or a long list. */
#define hs_clear_later(pointer, free_func) \
  hs_free_later (g_steal_pointer (pointer), (GDestroyNotify) (free_func))

/* Whether any work, cancelled or not, has yet to end. */
bool hs_jobs_are_pending (void);
