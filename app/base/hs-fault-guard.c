/* Reading a mapped file beyond its end raises SIGBUS, which happens if the file is cut while it is
 * open. The handler here maps zeroes over the lost part and notes that it did. A read costs nothing
 * extra. */

#include "base/hs-fault-guard.h"

#include <errno.h>
#include <glib.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* The handler can take no lock, so guards are never unlinked, only used again. */
struct HsFaultGuard
{
  HsFaultGuard *next;
  uint8_t *_Atomic start; /* NULL while the guard is unused. */
  _Atomic size_t size;
  _Atomic bool has_fired;
};

static HsFaultGuard *_Atomic guards;
static GMutex guards_lock;
static struct sigaction earlier_action;
static size_t page_size;

/* Replaces the rest of the mapping, not one page: a file is cut at its end, and a page at a time
 * could use up the process's mappings. */
static bool
cover_with_zeroes (HsFaultGuard *guard, uintptr_t address)
{
  uint8_t *start = guard->start;
  const size_t size = guard->size;
  const size_t offset = address - (uintptr_t) start;

  if (start == NULL || offset >= size || start != guard->start)
    return false;

  const size_t page = offset - offset % page_size;
  guard->has_fired = true;
  return mmap (start + page, size - page, PROT_READ,
               MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != MAP_FAILED;
}

static void
handle_bus_error (int number, siginfo_t *info, void *context)
{
  const int saved_errno = errno;
  const bool is_fault = info->si_code > 0;
  bool is_covered = false;

  for (HsFaultGuard *guard = guards; is_fault && guard != NULL && !is_covered; guard = guard->next)
    is_covered = cover_with_zeroes (guard, (uintptr_t) info->si_addr);
  if (!is_covered)
    {
      /* A fault comes again when its instruction is retried. */
      sigaction (SIGBUS, &earlier_action, NULL);
      if (!is_fault)
        raise (SIGBUS);
    }
  errno = saved_errno;
}

static HsFaultGuard *
find_unused (void)
{
  for (HsFaultGuard *guard = guards; guard != NULL; guard = guard->next)
    if (guard->start == NULL)
      return guard;
  if (guards == NULL)
    {
      const struct sigaction action = { .sa_sigaction = handle_bus_error,
                                        .sa_flags = SA_SIGINFO | SA_ONSTACK };

      page_size = (size_t) sysconf (_SC_PAGESIZE);
      sigaction (SIGBUS, &action, &earlier_action);
    }

  HsFaultGuard *guard = g_new0 (HsFaultGuard, 1);
  guard->next = guards;
  guards = guard;
  return guard;
}

HsFaultGuard *
hs_fault_guard_new (const void *start, size_t size)
{
  g_mutex_lock (&guards_lock);

  HsFaultGuard *guard = find_unused ();
  guard->has_fired = false;
  guard->size = size;
  guard->start = (uint8_t *) start;
  g_mutex_unlock (&guards_lock);
  return guard;
}

void
hs_fault_guard_free (HsFaultGuard *guard)
{
  guard->start = NULL;
}

bool
hs_fault_guard_has_fired (const HsFaultGuard *guard)
{
  return guard->has_fired;
}
