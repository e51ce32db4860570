#include "diagram/hs-palette.h"

/* For a light page, then for a dark one. */
static const HsColor hues[HS_N_TINTS][2] = {
  [HS_TINT_PURPLE] = { 0x9141ac, 0xc87fd6 }, [HS_TINT_GREEN] = { 0x1f9d5c, 0x4fcf8c },
  [HS_TINT_BLUE] = { 0x1c71d8, 0x62a0ea },   [HS_TINT_BROWN] = { 0x986a44, 0xc49a74 },
  [HS_TINT_TEAL] = { 0x12909f, 0x4cc3d4 },   [HS_TINT_RED] = { 0xd41f2a, 0xf66151 },
  [HS_TINT_ORANGE] = { 0xdb6a00, 0xffa348 }, [HS_TINT_YELLOW] = { 0xcc9a00, 0xe5c440 },
  [HS_TINT_GREY] = { 0x8a898f, 0x9a9996 },
};

static const HsPalette pages[2][2] = {
  {
      { .paper = 0xffffff, .inks = { 0x241f31, 0x55525c, 0x14529e }, .edge_width = 1 },
      { .paper = 0xffffff, .inks = { 0x000000, 0x1c1a20, 0x08356e }, .edge_width = 2 },
  },
  {
      { .paper = 0x242424, .inks = { 0xffffff, 0xcfcecb, 0xb3d3f8 }, .edge_width = 1 },
      { .paper = 0x141414, .inks = { 0xffffff, 0xf2f2f2, 0xcfe4ff }, .edge_width = 2 },
  },
};

static HsColor
mix (HsColor base, HsColor other, uint32_t percent)
{
  HsColor mixed = 0;

  for (unsigned shift = 0; shift < 24; shift += 8)
    mixed |= ((base >> shift & 0xff) * (100 - percent) + (other >> shift & 0xff) * percent) / 100
             << shift;
  return mixed;
}

HsPalette
hs_palette (bool is_dark, bool is_high_contrast)
{
  HsPalette palette = pages[is_dark][is_high_contrast];

  for (int tint = 0; tint < HS_N_TINTS; tint++)
    {
      const HsColor hue = hues[tint][is_dark];
      const bool is_faint = tint == HS_TINT_RED || tint == HS_TINT_ORANGE || tint == HS_TINT_GREY;

      palette.tints[tint] = (HsShades){
        .fill = mix (palette.paper, hue, is_faint ? 11 : 21),
        .hatch = mix (palette.paper, hue, is_high_contrast ? 85 : 38),
        .edge = mix (hue, palette.inks[HS_INK_TEXT], is_high_contrast ? 35 : 0),
      };
    }
  return palette;
}

HsTint
hs_use_tint (HsUse use)
{
  static const HsTint tints[HS_N_USES] = {
    [HS_USE_HEADER] = HS_TINT_PURPLE,   [HS_USE_VALUES] = HS_TINT_GREEN,
    [HS_USE_REFERENCES] = HS_TINT_BLUE, [HS_USE_HIDDEN] = HS_TINT_BROWN,
    [HS_USE_ELEMENTS] = HS_TINT_YELLOW, [HS_USE_GAPS] = HS_TINT_RED,
    [HS_USE_PADDING] = HS_TINT_ORANGE,
  };

  return tints[use];
}
