#pragma once

#include "analysis/hs-path.h"

typedef enum
{
  HS_SUSPECT_ENDED_LIFE,   /* Objects that the platform is done with, yet strongly held. */
  HS_SUSPECT_ACCUMULATION, /* The one object below which the memory spreads out. */
  HS_SUSPECT_CLASS,        /* Instances without a common owner, which add up. */
} HsSuspectKind;

typedef struct
{
  HsSuspectKind kind;
  HsObject object; /* If @count is above 1, an example. */
  HsTypeId type;
  uint32_t count;
  uint64_t retained;
  uint64_t native; /* Retained. */
  uint64_t weight; /* What it is ranked by: both, less what is the platform's own. */

  /* Plain text, translated. */
  char *name;   /* "Shop.customers", which @reason contains; or NULL. */
  char *reason; /* "Shop.customers, a HashMap of 402,118 entries, holds 342 MB (45%)." */
  char *detail; /* "402,118 instances of Customer account for 300 MB of that."; or NULL. */

  GArray *path; /* HsPathStep to @object, folded. */
} HsSuspect;

/* Returns an array of HsSuspect, which frees all they hold: a few dozen at most, those of an ended
 * life first and then the largest. docs/leaks-and-waste.md has the rules. */
GArray *hs_find_suspects (HsAnalysis *analysis, HsProgress *progress, GError **error);

/* For scripts. */
const char *hs_suspect_kind_id (HsSuspectKind kind);
