#pragma once

#include "formats/hprof/hs-address-index.h"
#include "formats/hprof/hs-hprof.h"
#include "formats/hprof/hs-id-map.h"

/* What the records of one tag and class have in common. */
typedef struct
{
  uint64_t class_id;
  HsHprofTag tag; /* 0 for a record that is no object. */
  HsHprofBasic element;
  uint32_t head_size; /* A record takes head_size + length × unit bytes. */
  uint32_t unit;
  bool used;

  /* Once the classes are known. An instance's length, masked, should be as expected. */
  HsTypeId type;
  uint32_t length_mask;
  uint32_t expected_length;
} HsHprofKind;

/* Holds the entries of some runs, and is freed with the last of them. The columns can then take
 * over its pages, which halves the fresh memory that reading needs. */
typedef struct HsHprofBlock HsHprofBlock;

/* What one thread has found. */
typedef struct
{
  HsHprofBlock *block; /* The one being filled. */
  HsVector runs;       /* HsHprofRun */
  HsVector kinds;      /* HsHprofKind */
  HsIdMap instance_kinds;
  HsIdMap array_kinds;
  HsVector classes;  /* HsIdPair: a class's id and the position of its record. */
  HsVector switches; /* HsIdPair: the position of a heap switch and the id of the heap's name. */
  HsVector roots;    /* HsHprofRoot */
  uint8_t *window;
  uint8_t own_cache_line[64];
} HsHprofScanner;

/* The entries of records that lie back to back in the file. */
typedef struct
{
  uint64_t position;
  const HsHprofScanner *scanner;
  HsHprofBlock *block; /* NULL once the run is released. */
  HsIdBatch batch;     /* An entry's kind is an index into the scanner's kinds. */
} HsHprofRun;

typedef struct
{
  const HsMappedFile *file;
  uint32_t id_size;
  HsProgress *progress;
  HsHprofScanner *scanners; /* By worker. */
  uint32_t n_scanners;
  _Atomic uint64_t n_objects;

  /* The scanners' lists, gathered. Each is sorted, so that the number of threads leaves no trace.
   */
  HsVector runs;
  HsVector classes;
  HsVector switches;
} HsHprofScan;

void hs_hprof_scan_init (HsHprofScan *scan, const HsMappedFile *file, HsProgress *progress);
void hs_hprof_scan_clear (HsHprofScan *scan);

/* Notes the records from *@position on, and leaves it at the first that is no record, does not end
 * by @end, or starts at or after @stop. Fails only for lack of memory, a limit or a Cancel. */
bool hs_hprof_scan_records (HsHprofScan *scan, uint32_t worker, uint64_t *position, uint64_t stop,
                            uint64_t end, GError **error);

/* Ends the scan, and adds its roots to @roots. */
bool hs_hprof_scan_gather (HsHprofScan *scan, HsVector *roots, GError **error);

/* Gives up the run's entries. Threads may release different runs at once. */
void hs_hprof_run_release (HsHprofRun *run);

static inline HsHprofRun *
hs_hprof_run_at (const HsHprofScan *scan, uint64_t index)
{
  return &hs_vector_at (&scan->runs, HsHprofRun, index);
}

static inline const HsHprofKind *
hs_hprof_run_kinds (const HsHprofRun *run)
{
  return run->scanner->kinds.items;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsHprofScan, hs_hprof_scan_clear)
