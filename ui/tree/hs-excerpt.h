#pragma once

#include "ui/tree/hs-branch.h"

/* The rows of a branch that are shown: the first few, any others that must be seen, and one that
 * stands for the rest. It never changes and is reference-counted. */
typedef struct
{
  HsBranch *branch;
  uint32_t n_first;
  GArray *indices; /* Into the branch, ascending: one for each row but "N more". */
  GArray *rows;    /* HsRow */
} HsExcerpt;

/* @n_wanted is 0 for the branch's first page. @keys, of uint64_t, are the rows that must be seen.
 * Returns @earlier, which may be NULL, with a new reference if it will do. */
HsExcerpt *hs_excerpt_new (HsBranch *branch, uint32_t n_wanted, const GArray *keys,
                           HsExcerpt *earlier, HsProgress *progress, GError **error);
void hs_excerpt_unref (HsExcerpt *excerpt);
