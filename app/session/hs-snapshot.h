#pragma once

#include "session/hs-row-states.h"
#include "views/hs-view.h"

#define HS_NO_LINE UINT32_MAX

typedef struct
{
  const HsRow *row;
  HsRowId id;
  uint32_t parent; /* A line, or HS_NO_LINE. */
  uint32_t depth;
  bool open;
} HsLine;

/* A tree as it is unfolded at one moment: every line to show, with its text and figures. Whatever
 * the user does, a worker builds the next snapshot from the states and from this one's views, so
 * the main thread never lists, sorts or reads the dump. Never changes; reference-counted. */
typedef struct
{
  HsView *top;
  GArray *lines;       /* HsLine */
  GHashTable *batches; /* HsRowBatch, by the HsRowId of the parent. */
  uint32_t revealed;   /* The line of the plan's @reveal, or HS_NO_LINE. */
} HsSnapshot;

typedef struct
{
  HsViewParams *params;
  GHashTable *states;  /* Gains the states that lead to @reveal. */
  HsSnapshot *earlier; /* Or NULL. Saves work if it has the same parameters. */
  HsSelection reveal;  /* To unfold as far as; or HS_NO_SELECTION. */

  /* A row that must not vanish into "N more". */
  bool has_kept;
  HsRowId kept_parent;
  uint64_t kept_key;
} HsSnapshotPlan;

HsSnapshot *hs_snapshot_new (const HsSnapshotPlan *plan, HsProgress *progress, GError **error);
HsSnapshot *hs_snapshot_ref (HsSnapshot *snapshot);
void hs_snapshot_unref (HsSnapshot *snapshot);

/* Returns NULL past the end, and for a NULL snapshot. */
const HsLine *hs_snapshot_line (const HsSnapshot *snapshot, uint32_t position);

HsRowId hs_snapshot_parent_id (const HsSnapshot *snapshot, const HsLine *line);

/* How many of the line's siblings are shown, itself included, before any gap. */
uint32_t hs_snapshot_n_first_siblings (const HsSnapshot *snapshot, const HsLine *line);

/* These return HS_NO_LINE if there is none. */
uint32_t hs_snapshot_find_id (const HsSnapshot *snapshot, HsRowId id);
uint32_t hs_snapshot_find_target (const HsSnapshot *snapshot, HsSelection target);

/* Every line, with its level and label, and exact figures that read the same in every locale. */
GString *hs_snapshot_to_csv (const HsSnapshot *snapshot);
