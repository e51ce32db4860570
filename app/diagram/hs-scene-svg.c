/* Writes a scene as SVG. cairo's SVG surface would turn the labels into outlines, and here they
 * stay text that can be searched and copied. */

#include "diagram/hs-scene-output.h"

#include <math.h>

/* A viewer may lack our font. A label that fills more than this share of its room is told its
 * length, so that a wider font cannot make it spill. */
#define TIGHT_SHARE 0.8

static void
append_number (GString *svg, const char *attribute, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (digits, sizeof digits, "%.10g", round (number * 100) / 100);
  g_string_append_printf (svg, " %s=\"%s\"", attribute, digits);
}

static void
append_color (GString *svg, const char *attribute, HsColor color)
{
  g_string_append_printf (svg, " %s=\"#%06x\"", attribute, color);
}

static void
append_text (GString *svg, const char *text)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1);

  g_string_append (svg, escaped);
}

static bool
is_hatched (const HsBox *box)
{
  return box->fill == HS_FILL_RISING || box->fill == HS_FILL_FALLING;
}

static void
append_pattern (GString *svg, const HsBox *box, const HsPalette *palette)
{
  const double period = HS_HATCH_SPACING / G_SQRT2;

  g_string_append_printf (svg,
                          "<defs><pattern id=\"hatch-%d-%d\" patternUnits=\"userSpaceOnUse\" "
                          "patternTransform=\"rotate(%d)\"",
                          box->tint, box->fill, box->fill == HS_FILL_RISING ? 45 : -45);
  append_number (svg, "width", period);
  append_number (svg, "height", period);
  g_string_append (svg, "><rect");
  append_number (svg, "width", HS_HATCH_WIDTH);
  append_number (svg, "height", 2 * period);
  append_color (svg, "fill", palette->tints[box->tint].hatch);
  g_string_append (svg, "/></pattern></defs>\n");
}

static void
append_patterns (GString *svg, const HsScene *scene, const HsPalette *palette)
{
  bool is_defined[HS_N_TINTS][2] = { 0 };

  for (guint i = 0; i < scene->boxes->len; i++)
    {
      const HsBox *box = &g_array_index (scene->boxes, HsBox, i);
      bool *defined = &is_defined[box->tint][box->fill == HS_FILL_RISING];

      if (is_hatched (box) && !*defined)
        {
          append_pattern (svg, box, palette);
          *defined = true;
        }
    }
}

static void
open_rect (GString *svg, const HsBox *box, const HsPalette *palette)
{
  double radius;
  const HsRect outline = hs_box_outline (box, palette, &radius);

  g_string_append (svg, "<rect");
  append_number (svg, "x", outline.x);
  append_number (svg, "y", outline.y);
  append_number (svg, "width", outline.width);
  append_number (svg, "height", outline.height);
  append_number (svg, "rx", radius);
}

static void
append_box (GString *svg, const HsBox *box, const HsPalette *palette)
{
  const HsShades *shades = &palette->tints[box->tint];

  open_rect (svg, box, palette);
  append_color (svg, "fill", box->fill == HS_FILL_RULE ? shades->edge : shades->fill);
  if (is_hatched (box))
    {
      g_string_append (svg, "/>\n");
      open_rect (svg, box, palette);
      g_string_append_printf (svg, " fill=\"url(#hatch-%d-%d)\"", box->tint, box->fill);
    }
  if (hs_box_has_edge (box))
    append_color (svg, "stroke", shades->edge);
  if (box->is_dashed)
    append_number (svg, "stroke-dasharray", HS_DASH_LENGTH);
  g_string_append (svg, "/>\n");
}

static void
append_label (GString *svg, const HsLabel *label, const HsPalette *palette)
{
  const HsTextStyle style = label->style;

  g_string_append (svg, "<text");
  append_number (svg, "x", label->rect.x + label->rect.width * style.align / HS_ALIGN_RIGHT);
  append_number (svg, "y", hs_label_baseline (label));
  append_number (svg, "font-size", hs_font_size (style.font));
  append_color (svg, "fill", palette->inks[style.ink]);
  if (hs_font_is_bold (style.font))
    g_string_append (svg, " font-weight=\"bold\"");
  if (style.align != HS_ALIGN_LEFT)
    g_string_append_printf (svg, " text-anchor=\"%s\"",
                            style.align == HS_ALIGN_CENTER ? "middle" : "end");
  if (label->rect.width > TIGHT_SHARE * label->room)
    {
      append_number (svg, "textLength", label->rect.width);
      g_string_append (svg, " lengthAdjust=\"spacingAndGlyphs\"");
    }
  g_string_append_c (svg, '>');
  append_text (svg, label->text);
  g_string_append (svg, "</text>\n");
}

GBytes *
hs_scene_to_svg (const HsScene *scene)
{
  const HsPalette palette = hs_palette (false, false);
  const int width = (int) ceil (scene->width);
  const int height = (int) ceil (scene->height);
  GString *svg = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  g_string_append_printf (svg,
                          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                          "viewBox=\"0 0 %d %d\" xml:space=\"preserve\" font-family=\"",
                          width, height, width, height);
  append_text (svg, scene->font_family);
  g_string_append (svg, "\">\n<title>");
  append_text (svg, scene->title);
  g_string_append (svg, "</title>\n");
  append_patterns (svg, scene, &palette);
  g_string_append (svg, "<rect width=\"100%\" height=\"100%\"");
  append_color (svg, "fill", palette.paper);
  g_string_append (svg, "/>\n");

  for (guint i = 0; i < scene->boxes->len; i++)
    append_box (svg, &g_array_index (scene->boxes, HsBox, i), &palette);
  for (guint i = 0; i < scene->labels->len; i++)
    append_label (svg, &g_array_index (scene->labels, HsLabel, i), &palette);
  g_string_append (svg, "</svg>\n");
  return g_string_free_to_bytes (svg);
}
