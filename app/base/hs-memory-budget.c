/* Counts the memory that big arrays take. The budget is the least of the available memory, the
 * control group's limit, the data limit and HEAPSIZER_MEMORY_LIMIT, less a reserve. */

#include "base/hs-memory-budget.h"

#include "base/hs-units.h"

#include <stdatomic.h>
#include <sys/resource.h>

/* Left for types, names, thread stacks and the toolkit. */
#define SMALLEST_RESERVE ((uint64_t) 96 << 20)

static _Atomic uint64_t budget = UINT64_MAX;
static _Atomic uint64_t taken;

static uint64_t
read_number_after (const char *path, const char *label, uint64_t unit)
{
  g_autofree char *text = NULL;
  char *end = NULL;

  if (!g_file_get_contents (path, &text, NULL, NULL))
    return UINT64_MAX;

  const char *found = strstr (text, label);
  if (found == NULL)
    return UINT64_MAX;

  const char *digits = found + strlen (label);
  const uint64_t number = g_ascii_strtoull (digits, &end, 10);
  return end == digits ? UINT64_MAX : number * unit;
}

static uint64_t
control_group_limit (void)
{
  g_autofree char *groups = NULL;
  const uint64_t in_version_1 =
      read_number_after ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1);
  const uint64_t at_top = read_number_after ("/sys/fs/cgroup/memory.max", "", 1);
  uint64_t limit = MIN (in_version_1, at_top);

  if (!g_file_get_contents ("/proc/self/cgroup", &groups, NULL, NULL) ||
      !g_str_has_prefix (groups, "0::"))
    return limit;

  /* A limit on any group above ours binds us too. */
  char *group = g_strchomp (groups + strlen ("0::"));
  for (char *slash = group + strlen (group); slash != NULL; slash = strrchr (group, '/'))
    {
      *slash = '\0';

      g_autofree char *path = g_strconcat ("/sys/fs/cgroup", group, "/memory.max", NULL);
      const uint64_t own = read_number_after (path, "", 1);
      limit = MIN (limit, own);
    }
  return limit;
}

static uint64_t
default_budget (void)
{
  const char *setting = g_getenv ("HEAPSIZER_MEMORY_LIMIT");
  const uint64_t available = read_number_after ("/proc/meminfo", "MemAvailable:", 1024);
  const uint64_t group = control_group_limit ();
  uint64_t limit = MIN (available, group);
  uint64_t chosen = 0;
  struct rlimit data;

  if (getrlimit (RLIMIT_DATA, &data) == 0 && data.rlim_cur != RLIM_INFINITY)
    limit = MIN (limit, data.rlim_cur);
  if (setting != NULL && hs_parse_size (setting, &chosen))
    limit = MIN (limit, chosen);

  const uint64_t reserve = MAX (limit / 4, SMALLEST_RESERVE);
  return limit > reserve ? limit - reserve : 0;
}

void
hs_memory_budget_set (uint64_t bytes)
{
  budget = bytes;
}

bool
hs_memory_budget_take (uint64_t bytes)
{
  if (budget == UINT64_MAX)
    budget = default_budget ();
  if (atomic_fetch_add (&taken, bytes) + bytes <= atomic_load (&budget))
    return true;
  taken -= bytes;
  return false;
}

void
hs_memory_budget_return (uint64_t bytes)
{
  taken -= bytes;
}
