#pragma once

#include "heap/hs-layout.h"

/* Pictures name their colours by role, and a palette supplies them when the picture is painted. */

typedef enum
{
  HS_TINT_PURPLE,
  HS_TINT_GREEN,
  HS_TINT_BLUE,
  HS_TINT_BROWN,
  HS_TINT_TEAL,
  HS_TINT_RED,
  HS_TINT_ORANGE,
  HS_TINT_YELLOW,
  HS_TINT_GREY,
} HsTint;

#define HS_N_TINTS (HS_TINT_GREY + 1)

typedef enum
{
  HS_INK_TEXT,
  HS_INK_DIM,
  HS_INK_LINK,
} HsInk;

#define HS_N_INKS (HS_INK_LINK + 1)

/* 0xrrggbb */
typedef uint32_t HsColor;

typedef struct
{
  HsColor fill;
  HsColor hatch;
  HsColor edge;
} HsShades;

typedef struct
{
  HsColor paper;
  HsColor inks[HS_N_INKS];
  HsShades tints[HS_N_TINTS];
  double edge_width;
} HsPalette;

HsPalette hs_palette (bool is_dark, bool is_high_contrast);

HsTint hs_use_tint (HsUse use);
