#include "base/hs-progress.h"

#include "base/hs-ref-count.h"

#include <stdatomic.h>

struct HsProgress
{
  GCancellable *cancellable;
  const char *_Atomic phase;
  _Atomic uint64_t total;
  _Atomic uint64_t done;
};

HsProgress *
hs_progress_new (GCancellable *cancellable)
{
  HsProgress *progress = g_atomic_rc_box_new0 (HsProgress);

  g_set_object (&progress->cancellable, cancellable);
  return progress;
}

HsProgress *
hs_progress_new_silent (HsProgress *progress)
{
  return hs_progress_new (progress != NULL ? progress->cancellable : NULL);
}

static void
clear_progress (void *data)
{
  HsProgress *progress = data;

  g_clear_object (&progress->cancellable);
}

HS_DEFINE_REF_COUNTED (HsProgress, progress, hs_progress, clear_progress)

void
hs_progress_begin (HsProgress *progress, const char *phase, uint64_t total)
{
  g_debug ("%s", phase);
  if (progress == NULL)
    return;
  progress->done = 0;
  progress->total = total;
  progress->phase = phase;
}

bool
hs_progress_advance (HsProgress *progress, uint64_t amount)
{
  if (progress == NULL)
    return true;
  progress->done += amount;
  return !g_cancellable_is_cancelled (progress->cancellable);
}

bool
hs_progress_check (HsProgress *progress, GError **error)
{
  return progress == NULL || !g_cancellable_set_error_if_cancelled (progress->cancellable, error);
}

const char *
hs_progress_poll (HsProgress *progress, double *fraction)
{
  const uint64_t total = progress->total;
  const uint64_t done = progress->done;

  *fraction = total == 0 ? -1.0 : (double) MIN (done, total) / (double) total;
  return progress->phase;
}
