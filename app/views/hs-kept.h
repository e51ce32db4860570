#pragma once

#include <glib.h>

/* Things that are freed together, the last one first. Starts as NULL. */
typedef struct HsKept HsKept;

struct HsKept
{
  void *data;
  GDestroyNotify free_func;
  HsKept *next;
};

/* Returns @data, and ignores NULL. */
static inline void *
hs_kept_add (HsKept **kept, void *data, GDestroyNotify free_func)
{
  if (data != NULL)
    *kept = g_memdup2 (&(HsKept){ .data = data, .free_func = free_func, .next = *kept },
                       sizeof (HsKept));
  return data;
}

static inline void
hs_kept_free (HsKept *kept)
{
  for (HsKept *next; kept != NULL; kept = next)
    {
      next = kept->next;
      kept->free_func (kept->data);
      g_free (kept);
    }
}

/* For any struct with the member "kept". */
#define HS_KEEP(owner, data, free_func) \
  hs_kept_add (&(owner)->kept, (data), (GDestroyNotify) (free_func))
