#pragma once

#include "ui/tree/hs-row.h"

/* The children of one row, in order. A page says what its tree holds by defining kinds of branch;
 * the tree view calls them on workers only. A branch never changes and is reference-counted. */
typedef struct HsBranch HsBranch;

typedef enum
{
  HS_LOCATED_NOWHERE,
  HS_LOCATED_AT_ROW,
  HS_LOCATED_BELOW_ROW,
} HsLocated;

typedef struct
{
  size_t size; /* Of the struct that starts with an HsBranch. */

  /* The children of a row that has some. */
  HsBranch *(*open) (const HsBranch *branch, uint32_t index, HsProgress *progress, GError **error);

  /* Fills in a row, which starts empty and without a target. */
  void (*describe) (const HsBranch *branch, uint32_t index, HsRow *row);

  /* The rest may be NULL. */

  /* Without it, the key is the index. */
  uint64_t (*key) (const HsBranch *branch, uint32_t index);

  /* Adds what is cheaper to find for all shown rows at once. */
  bool (*annotate) (const HsBranch *branch, HsRow *rows, uint32_t n_rows, HsProgress *progress,
                    GError **error);

  /* Sets the figures of the "N more" row, which stands for all rows but those at the ascending
   * indices in @shown. */
  bool (*total_rest) (const HsBranch *branch, const GArray *shown, HsRow *row, HsProgress *progress,
                      GError **error);

  /* Instead of that, where figures simply add up: adds those of one row to @sum. */
  void (*add_figures) (const HsBranch *branch, uint32_t index, HsRow *sum);

  /* Finds the key of the row that is, or leads to, @target. */
  HsLocated (*locate) (const HsBranch *branch, HsSelection target, uint64_t *key);

  void (*clear) (HsBranch *branch);
} HsBranchFuncs;

struct HsBranch
{
  const HsBranchFuncs *funcs;
  HsHeap *heap;
  HsAnalysis *analysis; /* May be NULL. */
  uint32_t length;
  uint32_t page_length; /* How many rows are shown at first; 0 for all. */
  uint64_t whole;       /* At the top level, the figure that fills a bar. */
};

/* Returns a zeroed struct of funcs->size bytes that keeps @heap and @analysis alive. */
void *hs_branch_new (const HsBranchFuncs *funcs, HsHeap *heap, HsAnalysis *analysis);
HsBranch *hs_branch_ref (const HsBranch *branch);
void hs_branch_unref (HsBranch *branch);

uint64_t hs_branch_key (const HsBranch *branch, uint32_t index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsBranch, hs_branch_unref)
