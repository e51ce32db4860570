#pragma once

#include "formats/hprof/records/hs-hprof-damage.h"

/* Goes through the top-level records: fills the tables of names, loaded classes and stacks, lists
 * the file's dumps, and has the segments of the one numbered @dump_index scanned. */
bool hs_hprof_walk (HsHprof *dump, uint32_t dump_index, HsHprofScan *scan, HsHprofDamage *damage,
                    HsProgress *progress, GError **error);
