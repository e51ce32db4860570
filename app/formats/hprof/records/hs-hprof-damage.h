#pragma once

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-scan.h"

/* What a walk could not read. Only the chosen dump's troubles count. */
typedef struct
{
  uint64_t size; /* Of the file. */

  uint64_t n_holes; /* Stretches of bad bytes. */
  uint64_t first_hole;
  uint64_t hole_bytes;

  bool is_cut; /* The records stop at @stop, before the dump does. */
  bool has_zero_tail;
  uint64_t stop;

  /* It has no end record, or has doubtful ones. Only its references can tell if that matters. */
  bool may_lack_objects;
  uint64_t stray_bytes; /* After the dump's end. */
} HsHprofDamage;

/* Fails if the walk has found no object, with the likeliest reason. */
bool hs_hprof_check_found (const HsHprofScan *scan, const HsHprofDamage *damage, GError **error);

/* Reports the damage, and any that shows only in the finished dump. */
bool hs_hprof_report_damage (HsHprof *dump, const HsHprofDamage *damage, HsProgress *progress,
                             GError **error);
