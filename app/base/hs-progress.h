#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/* Connects long work to whoever waits for it: workers report, the other side polls and may
 * cancel. Every function is thread-safe, and those that workers call accept NULL. */
typedef struct HsProgress HsProgress;

HsProgress *hs_progress_new (GCancellable *cancellable);

/* For a side task: is cancelled with @progress, which may be NULL, but reports to nobody. */
HsProgress *hs_progress_new_silent (HsProgress *progress);

HsProgress *hs_progress_ref (HsProgress *progress);
void hs_progress_unref (HsProgress *progress);

/* @phase is translated and lives for ever. A @total of 0 means that the amount is unknown. */
void hs_progress_begin (HsProgress *progress, const char *phase, uint64_t total);

/* Returns false once the work is cancelled. Too slow to call for every object. */
bool hs_progress_advance (HsProgress *progress, uint64_t amount);

/* Returns false, with G_IO_ERROR_CANCELLED, once the work is cancelled. */
bool hs_progress_check (HsProgress *progress, GError **error);

/* Returns the phase, or NULL before the first. @fraction is negative when it is unknown. */
const char *hs_progress_poll (HsProgress *progress, double *fraction);

#define HS_PROGRESS_STRIDE (1U << 16)

/* For a loop with a counter: looks once every so many steps, and fails when cancelled. */
static inline bool
hs_progress_check_at (HsProgress *progress, uint64_t step, GError **error)
{
  return G_LIKELY (step % HS_PROGRESS_STRIDE != 0) || hs_progress_check (progress, error);
}

/* Likewise, and reports the steps. */
static inline bool
hs_progress_step (HsProgress *progress, uint64_t step, GError **error)
{
  if (G_LIKELY (step % HS_PROGRESS_STRIDE != HS_PROGRESS_STRIDE - 1))
    return true;
  return hs_progress_advance (progress, HS_PROGRESS_STRIDE) || hs_progress_check (progress, error);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsProgress, hs_progress_unref)
