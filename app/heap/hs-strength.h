#pragma once

/* Strongest first, so the weaker of two is the greater. */
typedef enum
{
  HS_STRENGTH_STRONG,
  HS_STRENGTH_GUESSED, /* A root from a conservative scan, or one assumed for a damaged dump. */
  HS_STRENGTH_SOFT,
  HS_STRENGTH_WEAK,
  HS_STRENGTH_FINALIZER,
  HS_STRENGTH_PHANTOM,
  HS_STRENGTH_UNREACHABLE,
} HsStrength;

#define HS_N_STRENGTHS (HS_STRENGTH_UNREACHABLE + 1)

/* The id is for scripts and never changes; the label is translated. */
const char *hs_strength_id (HsStrength strength);
const char *hs_strength_label (HsStrength strength);
