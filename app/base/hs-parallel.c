/* Runs a loop on several threads, which take slices of it from one atomic counter. Threads are
 * started for each call, so a call should be worth far more than that. If several slices fail, the
 * earliest one's error is reported. */

#include "base/hs-parallel.h"

#include <stdatomic.h>

#define MAX_THREADS 64

typedef struct
{
  uint64_t count;
  uint64_t grain;
  HsSliceFunc func;
  void *data;
  HsProgress *progress;
  _Atomic uint64_t next_slice;
  atomic_bool stopped;
} Job;

typedef struct
{
  Job *job;
  GThread *thread;
  HsSlice slice;
  GError *error;
} Worker;

static uint32_t chosen_threads;

uint32_t
hs_parallel_get_threads (void)
{
  static gsize default_threads;

  if (g_once_init_enter (&default_threads))
    {
      const char *setting = g_getenv ("HEAPSIZER_THREADS");
      guint64 threads = 0;

      if (setting == NULL || !g_ascii_string_to_unsigned (setting, 10, 1, G_MAXINT, &threads, NULL))
        threads = g_get_num_processors ();
      g_once_init_leave (&default_threads, threads);
    }
  return (uint32_t) MIN (chosen_threads != 0 ? chosen_threads : default_threads, MAX_THREADS);
}

void
hs_parallel_set_threads (uint32_t threads)
{
  chosen_threads = threads;
}

static void *
work (void *data)
{
  Worker *worker = data;
  Job *job = worker->job;
  HsSlice *slice = &worker->slice;

  while (!job->stopped)
    {
      slice->number = job->next_slice++;
      slice->first = slice->number * job->grain;
      if (slice->first >= job->count)
        break;
      slice->end = MIN (slice->first + job->grain, job->count);
      if (!job->func (slice, job->data, &worker->error) ||
          !hs_progress_advance (job->progress, slice->end - slice->first))
        job->stopped = true;
    }
  return NULL;
}

bool
hs_parallel_for (uint64_t count, uint64_t grain, HsSliceFunc func, void *data, HsProgress *progress,
                 GError **error)
{
  Job job = { .count = count, .grain = grain, .func = func, .data = data, .progress = progress };
  const uint64_t n_workers = CLAMP ((count + grain - 1) / grain, 1, hs_parallel_get_threads ());
  Worker workers[MAX_THREADS] = { { .job = &job } };
  const Worker *failed = NULL;

  /* A thread that cannot be started leaves its share to the others. */
  for (uint32_t i = 1; i < n_workers; i++)
    {
      workers[i] = (Worker){ .job = &job, .slice.worker = i };
      workers[i].thread = g_thread_try_new ("hs-worker", work, &workers[i], NULL);
    }
  work (&workers[0]);

  for (uint32_t i = 0; i < n_workers; i++)
    {
      if (workers[i].thread != NULL)
        g_thread_join (workers[i].thread);
      if (workers[i].error != NULL &&
          (failed == NULL || workers[i].slice.number < failed->slice.number))
        failed = &workers[i];
    }
  if (failed != NULL)
    g_propagate_error (error, g_error_copy (failed->error));
  for (uint32_t i = 0; i < n_workers; i++)
    g_clear_error (&workers[i].error);
  return failed == NULL && hs_progress_check (progress, error) && !job.stopped;
}
