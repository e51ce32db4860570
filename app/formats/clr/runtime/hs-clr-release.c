#include "formats/clr/runtime/hs-clr-release.h"

#define VERSION_PREFIX "@(#)Version "

static char *
match (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) found = NULL;

  return g_regex_match (regex, text, 0, &found) ? g_match_info_fetch (found, 1) : NULL;
}

/* The stamp has the file's version, such as 10.0.1226.42308: 100 times the patch, plus the year. */
static char *
read_version_stamp (const HsMemory *memory, uint64_t data_start, uint64_t data_end)
{
  for (HsMemoryRange range = hs_memory_from (memory, data_start); range.address < data_end;
       range = hs_memory_from (memory, range.address + range.size))
    {
      const uint8_t *found = memmem (range.bytes, MIN (range.size, data_end - range.address),
                                     VERSION_PREFIX, strlen (VERSION_PREFIX));

      if (found != NULL)
        {
          g_autofree char *stamp =
              hs_memory_string (memory, range.address + (uint64_t) (found - range.bytes), 64);
          char *release = match (" (\\d+\\.\\d+\\.\\d+)\\d\\d\\.", stamp);

          return release != NULL ? release : match (" (\\d+\\.\\d+)\\.", stamp);
        }
    }
  return NULL;
}

char *
hs_clr_find_release (const HsMemory *memory, const char *library_path, uint64_t data_start,
                     uint64_t data_end)
{
  char *release = match ("/Microsoft\\.NETCore\\.App/(\\d+\\.[-.\\w]{1,40})/", library_path);

  return release != NULL ? release : read_version_stamp (memory, data_start, data_end);
}
