#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The saved indexes in the user's cache folder (base/hs-cache-folder.h). These functions block. */

typedef struct
{
  uint32_t count;
  uint64_t bytes;
  uint64_t limit; /* HEAPSIZER_CACHE_LIMIT, or else 10 GB. */
} HsCacheUsage;

HsCacheUsage hs_index_cache_usage (void);

/* An index that is in use stays valid until its dump is closed. */
bool hs_index_cache_clear (GError **error);

/* Where the index with this name is or would be. */
char *hs_index_cache_path (const char *name);

/* Removes the least recently used indexes until @bytes more fit under the limit. Returns false if
 * they never could, or would leave the disk nearly full. */
bool hs_index_cache_make_room (uint64_t bytes);
