#pragma once

#include "formats/hprof/hs-hprof-private.h"
#include "formats/hprof/records/hs-hprof-scan.h"

/* The steps that turn a scan into the heap's tables. */

/* Makes the classes and the heap's types, and gives each kind of record its type. */
bool hs_hprof_read_classes (HsHprof *dump, HsHprofScan *scan, HsProgress *progress, GError **error);

/* Its last part: works out all that a class inherits, and where its fields' values are. */
bool hs_hprof_resolve_inheritance (HsHprof *dump, const HsHprofScan *scan, GError **error);

/* Makes the spaces, the address index and the columns. It uses up the scan. Until the objects are
 * sized, the column of sizes holds the lengths of their records. */
bool hs_hprof_number_objects (HsHprof *dump, HsHprofScan *scan, HsProgress *progress,
                              GError **error);

/* Its parts that have to be done again when objects are numbered anew. */
bool hs_hprof_index_ids (HsHprof *dump, const HsIdBatch *batches, uint64_t n_batches,
                         HsProgress *progress, GError **error);
void hs_hprof_find_class_objects (HsHprof *dump);

/* Moves the records that were marked as synthetic behind the objects, which keep their order. */
bool hs_hprof_set_synthetic_apart (HsHprof *dump, HsProgress *progress, GError **error);
