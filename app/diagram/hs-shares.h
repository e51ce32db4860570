#pragma once

#include "diagram/hs-scene.h"
#include "heap/hs-strength.h"

/* How a whole divides, drawn as a bar with a legend under it. */
typedef struct
{
  const char *label;
  uint64_t bytes;
  HsTint tint;
  HsFill fill;
} HsShare;

typedef enum
{
  HS_SHARES_IN_BYTES,   /* "Header 12" */
  HS_SHARES_IN_PERCENT, /* "Header 1.2 MB (30.0%)" */
} HsShareUnit;

HsFill hs_use_fill (HsUse use);

/* Return arrays of HsShare, without those of no bytes. */
GArray *hs_shares_by_use (const HsUseTotals *totals);
GArray *hs_shares_by_strength (const uint64_t bytes[HS_N_STRENGTHS]);

/* Returns the y below the legend. */
double hs_scene_add_shares (HsScene *scene, double x, double y, double width, const GArray *shares,
                            HsShareUnit unit);

/* The legend on one line. */
char *hs_shares_to_text (const GArray *shares, HsShareUnit unit);

/* An HsSceneFunc for an array of HsShare, in percent. */
HsScene *hs_shares_draw (const void *shares, const HsCanvas *canvas);
