/* A run outlives its job: the owner may be gone when the worker ends, and then only the run's
 * cancellable says so. */

#include "session/hs-job.h"

#include <sys/resource.h>
#include <unistd.h>

/* Work takes every core, and the main loop must not have to queue behind it. */
#define WORKER_NICENESS 5

typedef struct
{
  HsJob *job;
  HsWorkFunc work;
  HsDoneFunc done;
  void *request;
  void *owner;
  HsProgress *progress;
} Run;

static int n_pending;

static void
free_in_thread (GTask *task, void *source, void *garbage, GCancellable *cancellable)
{
  hs_kept_free (garbage);
  g_task_return_boolean (task, true);
}

static void
freed_cb (GObject *source, GAsyncResult *result, void *data)
{
  g_atomic_int_add (&n_pending, -1);
}

void
hs_free_later (void *data, GDestroyNotify free_func)
{
  if (data == NULL)
    return;

  g_autoptr (GTask) task = g_task_new (NULL, NULL, freed_cb, NULL);
  HsKept *garbage = NULL;

  g_atomic_int_inc (&n_pending);
  hs_kept_add (&garbage, data, free_func);
  g_task_set_task_data (task, garbage, NULL);
  g_task_run_in_thread (task, free_in_thread);
}

static void
work_in_thread (GTask *task, void *source, void *data, GCancellable *cancellable)
{
  const Run *run = data;
  GError *error = NULL;

  /* On Linux this is for the one thread, and for those that it starts. */
  setpriority (PRIO_PROCESS, (id_t) gettid (), WORKER_NICENESS);
  if (hs_progress_check (run->progress, &error) && run->work (run->request, run->progress, &error))
    g_task_return_boolean (task, true);
  else
    g_task_return_error (task, error);
}

static void
forget_request (HsJob *job)
{
  g_clear_object (&job->cancellable);
  job->progress = NULL;
}

static void
free_request (void *request)
{
  hs_kept_free (*(HsKept **) request);
  g_free (request);
}

void
hs_job_discard_request (void *request)
{
  hs_free_later (request, free_request);
}

static void
worked_cb (GObject *source, GAsyncResult *result, void *data)
{
  g_autofree Run *run = data;
  g_autoptr (GError) error = NULL;

  g_task_propagate_boolean (G_TASK (result), &error);

  /* After a cancellation the job and its owner may be gone. */
  if (hs_progress_check (run->progress, NULL))
    {
      forget_request (run->job);
      if (run->done != NULL)
        run->done (run->owner, run->request, error);
    }
  hs_job_discard_request (run->request);
  hs_progress_unref (run->progress);
  g_atomic_int_add (&n_pending, -1);
}

void
hs_job_start (HsJob *job, HsWorkFunc work, HsDoneFunc done, void *request, void *owner)
{
  Run *run = g_new (Run, 1);

  hs_job_cancel (job);
  job->cancellable = g_cancellable_new ();
  job->progress = hs_progress_new (job->cancellable);
  *run = (Run){ .job = job,
                .work = work,
                .done = done,
                .request = request,
                .owner = owner,
                .progress = job->progress };

  g_autoptr (GTask) task = g_task_new (NULL, NULL, worked_cb, run);
  g_atomic_int_inc (&n_pending);
  g_task_set_task_data (task, run, NULL);
  g_task_run_in_thread (task, work_in_thread);
}

void
hs_job_cancel (HsJob *job)
{
  g_cancellable_cancel (job->cancellable);
  forget_request (job);
}

bool
hs_jobs_are_pending (void)
{
  return g_atomic_int_get (&n_pending) > 0;
}
