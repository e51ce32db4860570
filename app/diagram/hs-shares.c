#include "diagram/hs-shares.h"

#include "base/hs-units.h"

#include <math.h>

#define BAR_HEIGHT 14
#define THINNEST_SEGMENT 6
#define SEGMENT_GAP 2
#define SWATCH_SIDE 13
#define SWATCH_GAP 6
#define ENTRY_GAP 18
#define LEGEND_LINE_HEIGHT 22
#define MOST_COLUMNS 5

HsFill
hs_use_fill (HsUse use)
{
  if (use == HS_USE_GAPS)
    return HS_FILL_RISING;
  return use == HS_USE_PADDING ? HS_FILL_FALLING : HS_FILL_PLAIN;
}

static void
append_share (GArray *shares, HsShare share)
{
  if (share.bytes > 0)
    g_array_append_val (shares, share);
}

GArray *
hs_shares_by_use (const HsUseTotals *totals)
{
  GArray *shares = g_array_new (FALSE, FALSE, sizeof (HsShare));

  for (HsUse use = 0; use < HS_N_USES; use++)
    append_share (shares, (HsShare){ hs_use_label (use), totals->bytes[use], hs_use_tint (use),
                                     hs_use_fill (use) });
  return shares;
}

GArray *
hs_shares_by_strength (const uint64_t bytes[HS_N_STRENGTHS])
{
  static const HsTint tints[HS_N_STRENGTHS] = {
    [HS_STRENGTH_STRONG] = HS_TINT_BLUE,      [HS_STRENGTH_GUESSED] = HS_TINT_TEAL,
    [HS_STRENGTH_SOFT] = HS_TINT_GREEN,       [HS_STRENGTH_WEAK] = HS_TINT_YELLOW,
    [HS_STRENGTH_FINALIZER] = HS_TINT_BROWN,  [HS_STRENGTH_PHANTOM] = HS_TINT_PURPLE,
    [HS_STRENGTH_UNREACHABLE] = HS_TINT_GREY,
  };
  GArray *shares = g_array_new (FALSE, FALSE, sizeof (HsShare));

  for (HsStrength strength = 0; strength < HS_N_STRENGTHS; strength++)
    append_share (
        shares, (HsShare){ hs_strength_label (strength), bytes[strength], tints[strength],
                           strength == HS_STRENGTH_UNREACHABLE ? HS_FILL_RISING : HS_FILL_PLAIN });
  return shares;
}

static uint64_t
sum_of (const GArray *shares)
{
  uint64_t sum = 0;

  for (guint i = 0; i < shares->len; i++)
    sum += g_array_index (shares, HsShare, i).bytes;
  return sum;
}

static char *
describe_share (const GArray *shares, guint index, HsShareUnit unit)
{
  const HsShare *share = &g_array_index (shares, HsShare, index);

  if (unit == HS_SHARES_IN_BYTES)
    {
      g_autofree char *count = hs_format_count (share->bytes);

      return g_strconcat (share->label, " ", count, NULL);
    }

  g_autofree char *size = hs_format_size (share->bytes);
  g_autofree char *percent = hs_format_share (share->bytes, sum_of (shares));
  char initial[8] = { 0 };

  /* The names of strengths are written for the middle of a sentence. */
  g_unichar_to_utf8 (g_unichar_totitle (g_utf8_get_char (share->label)), initial);
  return g_strdup_printf ("%s%s %s (%s)", initial, g_utf8_next_char (share->label), size, percent);
}

/* Every segment gets a few pixels, so that the smallest still shows; the rest is in proportion. */
static void
add_bar (HsScene *scene, double x, double y, double width, const GArray *shares)
{
  const double spare = width + SEGMENT_GAP - (double) shares->len * THINNEST_SEGMENT;
  const double sum = (double) sum_of (shares);

  for (guint i = 0; i < shares->len; i++)
    {
      const HsShare *share = &g_array_index (shares, HsShare, i);
      const double end = x + THINNEST_SEGMENT + spare * (double) share->bytes / sum;
      const HsRect rect = { round (x), y, round (end) - round (x) - SEGMENT_GAP, BAR_HEIGHT };

      hs_scene_add_box (scene, (HsBox){ .rect = rect, .tint = share->tint, .fill = share->fill });
      x = end;
    }
}

/* An export's legend has even columns, and takes the last only to save a row. */
static double
entry_width (HsScene *scene, const char *text, guint n_entries, double width)
{
  if (scene->is_export)
    return floor ((width + ENTRY_GAP) /
                  (n_entries == MOST_COLUMNS ? MOST_COLUMNS : MOST_COLUMNS - 1)) -
           ENTRY_GAP;
  return MIN (width,
              SWATCH_SIDE + SWATCH_GAP + ceil (hs_scene_measure (scene, HS_FONT_BODY, text)));
}

double
hs_scene_add_shares (HsScene *scene, double x, double y, double width, const GArray *shares,
                     HsShareUnit unit)
{
  const HsTextStyle style = { HS_FONT_BODY, HS_INK_TEXT, HS_ALIGN_LEFT };
  const double indent = SWATCH_SIDE + SWATCH_GAP;
  double used = 0;

  add_bar (scene, x, y, width, shares);
  y += BAR_HEIGHT + 10;
  for (guint i = 0; i < shares->len; i++)
    {
      const HsShare *share = &g_array_index (shares, HsShare, i);
      g_autofree char *text = describe_share (shares, i, unit);
      const double taken = entry_width (scene, text, shares->len, width);

      if (used > 0 && used + taken > width)
        {
          used = 0;
          y += LEGEND_LINE_HEIGHT;
        }
      hs_scene_add_box (scene, (HsBox){ .rect = { x + used, y + 2, SWATCH_SIDE, SWATCH_SIDE },
                                        .tint = share->tint,
                                        .fill = share->fill });
      hs_scene_add_label (scene, x + used + indent, y, taken - indent, style, text);
      used += taken + ENTRY_GAP;
    }
  return y + LEGEND_LINE_HEIGHT;
}

char *
hs_shares_to_text (const GArray *shares, HsShareUnit unit)
{
  GString *line = g_string_new (NULL);

  for (guint i = 0; i < shares->len; i++)
    {
      g_autofree char *text = describe_share (shares, i, unit);

      g_string_append_printf (line, "%s%s", i > 0 ? " · " : "", text);
    }
  return g_string_free (line, FALSE);
}

HsScene *
hs_shares_draw (const void *shares, const HsCanvas *canvas)
{
  g_autofree char *title = hs_shares_to_text (shares, HS_SHARES_IN_PERCENT);
  HsScene *scene = hs_scene_new (canvas, title);

  scene->height = hs_scene_add_shares (scene, 0, 0, canvas->width, shares, HS_SHARES_IN_PERCENT);
  return scene;
}
