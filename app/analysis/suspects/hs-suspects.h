#pragma once

#include "analysis/paths/hs-path.h"

typedef enum
{
  HS_SUSPECT_DESTROYED,         /* Objects that the platform is done with, yet strongly held. */
  HS_SUSPECT_ACCUMULATION,      /* The one object below which the memory spreads out. */
  HS_SUSPECT_CLASS,             /* Instances without a common owner, which add up. */
  HS_SUSPECT_FINALIZER_BACKLOG, /* Dead objects in the finalizer's queue, of any classes. */
} HsSuspectKind;

typedef struct
{
  HsSuspectKind kind;
  HsObject object; /* If @count is above 1, an example. */
  HsTypeId type;
  uint32_t count;
  uint64_t retained;
  uint64_t native; /* Retained. */
  uint64_t weight; /* What it is ranked by: both, less what the program does not keep. */

  /* Of @retained, the bytes that only a guessed root holds, and those that the collector may take.
   */
  uint64_t guessed;
  uint64_t collectable;

  /* Plain text, translated. */
  char *name;   /* "Shop.customers", which @reason contains; or NULL. */
  char *reason; /* "Shop.customers, a HashMap of 402,118 entries, holds 342 MB (45%)." */
  char *detail; /* "402,118 instances of Customer account for 300 MB of that."; or NULL. */

  GArray *path; /* HsPathStep to @object, folded. */
} HsSuspect;

/* False if it may be garbage, as most of it is held by a guess. */
static inline bool
hs_suspect_is_certain (const HsSuspect *suspect)
{
  return suspect->guessed <= (suspect->retained - suspect->collectable) / 2;
}

/* Returns an array of HsSuspect, which frees all they hold: a few dozen at most. Destroyed
 * objects come first, then the certain ones, then the rest, each group with its largest first.
 * docs/leaks-and-waste.md has the rules. */
GArray *hs_find_suspects (HsAnalysis *analysis, HsProgress *progress, GError **error);

/* Where much of the heap is the collector's to take, or live without a known holder, and so is in
 * no suspect, returns a sentence that says so; else NULL. */
char *hs_explain_left_out (const HsAnalysis *analysis, const GArray *suspects);

/* For scripts. */
const char *hs_suspect_kind_id (HsSuspectKind kind);
