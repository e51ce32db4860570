#pragma once

#include "ui/tree/hs-branch.h"
#include "ui/tree/hs-folds.h"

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
 * the user does, a worker builds the next sheet from the folds and from this one's branches, so
 * the main thread never lists, sorts or reads the dump. Never changes; reference-counted. */
typedef struct
{
  HsBranch *source;
  const HsBranch *top;
  GArray *lines;        /* HsLine */
  GHashTable *excerpts; /* By the HsRowId of the parent. */
  uint32_t revealed;    /* The line of the plan's @reveal, or HS_NO_LINE. */
} HsSheet;

typedef struct
{
  /* A branch that is never shown. Opening its row 0 gives the top level. */
  HsBranch *source;

  GHashTable *folds;  /* Gains the folds that lead to @reveal. */
  HsSheet *earlier;   /* Or NULL. Saves work if it has the same source. */
  HsSelection reveal; /* To unfold as far as; or HS_NO_SELECTION. */

  /* A row that must not vanish into "N more". */
  bool has_kept;
  HsRowId kept_parent;
  uint64_t kept_key;
} HsSheetPlan;

HsSheet *hs_sheet_new (const HsSheetPlan *plan, HsProgress *progress, GError **error);
HsSheet *hs_sheet_ref (HsSheet *sheet);
void hs_sheet_unref (HsSheet *sheet);

/* Returns NULL past the end, and for a NULL sheet. */
const HsLine *hs_sheet_line (const HsSheet *sheet, uint32_t position);

HsRowId hs_sheet_parent_id (const HsSheet *sheet, const HsLine *line);

/* How many of the line's siblings are shown, itself included, before any gap. */
uint32_t hs_sheet_n_first_siblings (const HsSheet *sheet, const HsLine *line);

/* These return HS_NO_LINE if there is none. */
uint32_t hs_sheet_find_id (const HsSheet *sheet, HsRowId id);
uint32_t hs_sheet_find_target (const HsSheet *sheet, HsSelection target);
