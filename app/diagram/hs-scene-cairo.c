#include "diagram/hs-scene-output.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>

#define PNG_SCALE 2.0
#define MAX_PNG_SIDE 32000.0

static void
set_color (cairo_t *cr, HsColor color)
{
  cairo_set_source_rgb (cr, (color >> 16) / 255.0, (color >> 8 & 0xff) / 255.0,
                        (color & 0xff) / 255.0);
}

static void
trace_outline (cairo_t *cr, const HsBox *box, const HsPalette *palette)
{
  double radius;
  const HsRect outline = hs_box_outline (box, palette, &radius);
  const HsRect inner = hs_rect_inset (outline, radius);

  cairo_new_sub_path (cr);
  cairo_arc (cr, inner.x + inner.width, inner.y, radius, -G_PI_2, 0);
  cairo_arc (cr, inner.x + inner.width, inner.y + inner.height, radius, 0, G_PI_2);
  cairo_arc (cr, inner.x, inner.y + inner.height, radius, G_PI_2, G_PI);
  cairo_arc (cr, inner.x, inner.y, radius, G_PI, 3 * G_PI_2);
  cairo_close_path (cr);
}

/* The lines belong to the page rather than to the box, as those of an SVG pattern do. */
static void
paint_hatching (cairo_t *cr, const HsBox *box, const HsPalette *palette)
{
  const HsRect rect = box->rect;
  const double slope = box->fill == HS_FILL_RISING ? -1 : 1;
  const double first =
      rect.x - rect.height - fmod (rect.x - rect.height - slope * rect.y, HS_HATCH_SPACING);
  const int n_lines = (int) ((rect.width + 2 * rect.height) / HS_HATCH_SPACING) + 2;

  cairo_save (cr);
  trace_outline (cr, box, palette);
  cairo_clip (cr);
  for (int i = 0; i < n_lines; i++)
    {
      cairo_move_to (cr, first + i * HS_HATCH_SPACING, rect.y);
      cairo_rel_line_to (cr, slope * rect.height, rect.height);
    }
  set_color (cr, palette->tints[box->tint].hatch);
  cairo_set_line_width (cr, HS_HATCH_WIDTH);
  cairo_stroke (cr);
  cairo_restore (cr);
}

static void
paint_box (cairo_t *cr, const HsBox *box, const HsPalette *palette)
{
  const HsShades *shades = &palette->tints[box->tint];
  const double dash = HS_DASH_LENGTH;

  trace_outline (cr, box, palette);
  set_color (cr, box->fill == HS_FILL_RULE ? shades->edge : shades->fill);
  cairo_fill (cr);
  if (box->fill == HS_FILL_RISING || box->fill == HS_FILL_FALLING)
    paint_hatching (cr, box, palette);
  if (!hs_box_has_edge (box))
    return;
  trace_outline (cr, box, palette);
  set_color (cr, shades->edge);
  cairo_set_line_width (cr, palette->edge_width);
  cairo_set_dash (cr, &dash, box->is_dashed ? 1 : 0, 0);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
}

static void
paint_label (cairo_t *cr, const HsScene *scene, const HsLabel *label, const HsPalette *palette)
{
  PangoLayout *typesetter = hs_scene_typeset (scene, label->style.font, label->text);

  set_color (cr, palette->inks[label->style.ink]);
  cairo_move_to (cr, label->rect.x, hs_label_baseline (label));
  pango_cairo_show_layout_line (cr, pango_layout_get_line_readonly (typesetter, 0));
  cairo_new_path (cr);
}

void
hs_scene_paint (const HsScene *scene, const HsPalette *palette, cairo_t *cr)
{
  double left;
  double top;
  double right;
  double bottom;

  cairo_clip_extents (cr, &left, &top, &right, &bottom);
  for (guint i = 0; i < scene->boxes->len; i++)
    {
      const HsBox *box = &g_array_index (scene->boxes, HsBox, i);

      if (box->rect.y <= bottom && box->rect.y + box->rect.height >= top)
        paint_box (cr, box, palette);
    }
  for (guint i = 0; i < scene->labels->len; i++)
    {
      const HsLabel *label = &g_array_index (scene->labels, HsLabel, i);

      if (label->rect.y <= bottom && label->rect.y + label->rect.height >= top)
        paint_label (cr, scene, label, palette);
    }
}

static cairo_status_t
append_png_bytes (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

GBytes *
hs_scene_to_png (const HsScene *scene, GError **error)
{
  const HsPalette palette = hs_palette (false, false);
  const double scale = MIN (PNG_SCALE, MAX_PNG_SIDE / MAX (scene->width, scene->height));
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, (int) ceil (scene->width * scale), (int) ceil (scene->height * scale));
  cairo_t *cr = cairo_create (surface);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  set_color (cr, palette.paper);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  hs_scene_paint (scene, &palette, cr);

  cairo_status_t status = cairo_status (cr);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (surface, append_png_bytes, bytes);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  if (status != CAIRO_STATUS_SUCCESS)
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("The image could not be drawn: %s"),
                   cairo_status_to_string (status));
      return NULL;
    }
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}
