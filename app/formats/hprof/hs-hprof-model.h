#pragma once

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/hs-hprof-scan.h"

/* The steps that turn a scan into the heap's tables. */

/* Makes the classes and the heap's types, and gives each kind of record its type. */
bool hs_hprof_read_classes (HsHprof *dump, HsHprofScan *scan, HsProgress *progress, GError **error);

/* Its last part: works out all that a class inherits, and where its fields' values are. */
bool hs_hprof_link_classes (HsHprof *dump, const HsHprofScan *scan, GError **error);

/* Makes the spaces, the address index and the columns. Until the objects are sized, the column of
 * sizes holds the lengths of their records. */
bool hs_hprof_number_objects (HsHprof *dump, HsHprofScan *scan, HsProgress *progress,
                              GError **error);

/* Numbers the objects anew, without the records that were marked as synthetic. */
bool hs_hprof_set_synthetic_apart (HsHprof *dump, HsHprofScan *scan, HsProgress *progress,
                                   GError **error);
