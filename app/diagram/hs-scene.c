/* A scene is a list of boxes and labels in their final positions. Text is measured, cut and wrapped
 * here with Pango, so the screen, PNG and SVG all show the same picture. */

#include "diagram/hs-scene.h"

#include <math.h>

/* More than fit on any line, so that a huge name is not typeset only to be cut. */
#define MAX_LINE_CHARS 400

/* Pango's wrapping slows down on long paragraphs, so they are fed to it in pieces. */
#define MAX_WRAPPED_CHARS 4000

static const double font_sizes[HS_N_FONTS] = {
  [HS_FONT_TITLE] = 20,
  [HS_FONT_NAME] = 13,
  [HS_FONT_BODY] = 13,
  [HS_FONT_SMALL] = 12,
};

double
hs_font_size (HsFont font)
{
  return font_sizes[font];
}

double
hs_font_line_height (HsFont font)
{
  return round (font_sizes[font] * 1.35);
}

bool
hs_font_is_bold (HsFont font)
{
  return font == HS_FONT_TITLE || font == HS_FONT_NAME;
}

double
hs_label_baseline (const HsLabel *label)
{
  return label->rect.y + font_sizes[label->style.font];
}

HsRect
hs_rect_inset (HsRect rect, double by)
{
  return (HsRect){ rect.x + by, rect.y + by, MAX (0, rect.width - 2 * by),
                   MAX (0, rect.height - 2 * by) };
}

bool
hs_box_has_edge (const HsBox *box)
{
  return box->fill != HS_FILL_PLATE && box->fill != HS_FILL_RULE;
}

HsRect
hs_box_outline (const HsBox *box, const HsPalette *palette, double *radius)
{
  const HsRect rect =
      hs_rect_inset (box->rect, hs_box_has_edge (box) ? palette->edge_width / 2 : 0);

  *radius = MIN (HS_BOX_RADIUS, MIN (rect.width, rect.height) / 4);
  return rect;
}

/* Without hinting, text is equally wide at every zoom and in every output. */
static PangoLayout *
typesetter_new (void)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  pango_cairo_context_set_font_options (context, options);
  pango_context_set_round_glyph_positions (context, FALSE);
  cairo_font_options_destroy (options);

  PangoLayout *typesetter = pango_layout_new (context);
  pango_layout_set_auto_dir (typesetter, FALSE);
  pango_layout_set_wrap (typesetter, PANGO_WRAP_WORD_CHAR);
  g_object_unref (context);
  return typesetter;
}

HsScene *
hs_scene_new (const HsCanvas *canvas, const char *title)
{
  HsScene *scene = g_new0 (HsScene, 1);

  scene->width = canvas->width;
  scene->height = canvas->height;
  scene->is_export = canvas->is_export;
  scene->strings = g_string_chunk_new (1024);
  scene->title = g_string_chunk_insert (scene->strings, title);
  scene->font_family = g_string_chunk_insert (scene->strings, canvas->font_family);
  scene->boxes = g_array_new (FALSE, FALSE, sizeof (HsBox));
  scene->labels = g_array_new (FALSE, FALSE, sizeof (HsLabel));
  scene->cells = g_array_new (FALSE, FALSE, sizeof (HsCell));
  scene->typesetter = typesetter_new ();
  return scene;
}

void
hs_scene_free (HsScene *scene)
{
  g_object_unref (scene->typesetter);
  g_array_unref (scene->cells);
  g_array_unref (scene->labels);
  g_array_unref (scene->boxes);
  g_string_chunk_free (scene->strings);
  g_free (scene);
}

void
hs_scene_add_box (HsScene *scene, HsBox box)
{
  g_array_append_val (scene->boxes, box);
}

void
hs_scene_add_cell (HsScene *scene, HsCell cell)
{
  cell.description = g_string_chunk_insert (scene->strings, cell.description);
  g_array_append_val (scene->cells, cell);
}

PangoLayout *
hs_scene_typeset (const HsScene *scene, HsFont font, const char *text)
{
  PangoFontDescription *description = pango_font_description_new ();

  pango_font_description_set_family_static (description, scene->font_family);
  pango_font_description_set_absolute_size (description, font_sizes[font] * PANGO_SCALE);
  if (hs_font_is_bold (font))
    pango_font_description_set_weight (description, PANGO_WEIGHT_BOLD);
  pango_layout_set_font_description (scene->typesetter, description);
  pango_font_description_free (description);
  pango_layout_set_width (scene->typesetter, -1);
  pango_layout_set_text (scene->typesetter, text, -1);
  return scene->typesetter;
}

/* A copy of at most @max_chars characters from the start of @text. */
static char *
copy_start (const char *text, long max_chars)
{
  const char *end = text;

  for (long i = 0; i < max_chars && *end != '\0'; i++)
    end = g_utf8_next_char (end);
  return g_strndup (text, (size_t) (end - text));
}

double
hs_scene_measure (HsScene *scene, HsFont font, const char *text)
{
  g_autofree char *start = copy_start (text, MAX_LINE_CHARS);
  int width;

  pango_layout_get_size (hs_scene_typeset (scene, font, start), &width, NULL);
  return pango_units_to_double (width);
}

static void
append_label (HsScene *scene, HsRect room, double width, HsTextStyle style, const char *text)
{
  const double slack = room.width - width;
  const HsLabel label = {
    .rect = { room.x + slack * style.align / HS_ALIGN_RIGHT, room.y, width, room.height },
    .room = room.width,
    .style = style,
    .text = g_string_chunk_insert (scene->strings, text),
  };

  g_array_append_val (scene->labels, label);
}

bool
hs_scene_add_label (HsScene *scene, double x, double y, double width, HsTextStyle style,
                    const char *text)
{
  const HsRect room = { x, y, width, hs_font_line_height (style.font) };
  const long length = g_utf8_strlen (text, -1);
  const double wanted = hs_scene_measure (scene, style.font, text);

  if (length == 0)
    return true;
  if (wanted <= width && length <= MAX_LINE_CHARS)
    {
      append_label (scene, room, wanted, style, text);
      return true;
    }

  const double share = wanted > width ? MAX (0, width) / (wanted + 1) : 1;
  for (long kept = (long) (share * (double) MIN (length, MAX_LINE_CHARS - 1)); kept > 0;
       kept -= 1 + kept / 16)
    {
      g_autofree char *start = copy_start (text, kept);
      g_autofree char *cut = g_strconcat (g_strchomp (start), "…", NULL);
      const double taken = hs_scene_measure (scene, style.font, cut);

      if (taken <= width)
        {
          append_label (scene, room, taken, style, cut);
          break;
        }
    }
  return false;
}

double
hs_scene_add_paragraph (HsScene *scene, double x, double y, double width, HsTextStyle style,
                        const char *text)
{
  const double line_height = hs_font_line_height (style.font);

  while (*text != '\0')
    {
      g_autofree char *piece = copy_start (text, MAX_WRAPPED_CHARS);
      const bool is_last_piece = text[strlen (piece)] == '\0';
      PangoLayout *typesetter = hs_scene_typeset (scene, style.font, piece);

      pango_layout_set_width (typesetter, pango_units_from_double (MAX (1, width)));

      const GSList *lines = pango_layout_get_lines_readonly (typesetter);
      const char *start = text;
      for (const GSList *link = lines; link != NULL; link = link->next)
        {
          PangoLayoutLine *line = link->data;
          PangoRectangle extents;

          /* A piece's last line is unfinished, and opens the next piece. */
          text = start + line->start_index;
          if (link->next == NULL && link != lines && !is_last_piece)
            break;

          g_autofree char *words = g_strndup (text, (size_t) line->length);
          pango_layout_line_get_extents (line, NULL, &extents);
          append_label (scene, (HsRect){ x, y, width, line_height },
                        MIN (width, pango_units_to_double (extents.width)), style,
                        g_strchomp (words));
          text += line->length;
          y += line_height;
        }
    }
  return y;
}

double
hs_scene_add_heading (HsScene *scene, const char *summary, const char *origin, GPtrArray *cut)
{
  const char *const lines[] = { summary, origin };
  const double x = HS_EXPORT_MARGIN;
  const double width = scene->width - 2 * x;
  double y = HS_EXPORT_MARGIN;

  y = hs_scene_add_paragraph (scene, x, y, width, (HsTextStyle){ .font = HS_FONT_TITLE },
                              scene->title);
  for (size_t i = 0; i < G_N_ELEMENTS (lines); i++)
    {
      const HsTextStyle style = { .font = HS_FONT_BODY, .ink = i == 0 ? HS_INK_TEXT : HS_INK_DIM };

      if (!hs_scene_add_label (scene, x, y + 2, width, style, lines[i]))
        g_ptr_array_add (cut, g_strdup (lines[i]));
      y += 2 + hs_font_line_height (style.font);
    }
  return y + 16;
}

double
hs_scene_add_list (HsScene *scene, double x, double y, double width, const char *heading,
                   const GPtrArray *paragraphs)
{
  if (heading != NULL && paragraphs->len > 0)
    y = hs_scene_add_paragraph (scene, x, y + 12, width, (HsTextStyle){ .font = HS_FONT_NAME },
                                heading);
  for (guint i = 0; i < paragraphs->len; i++)
    y = hs_scene_add_paragraph (scene, x, y + 2, width,
                                (HsTextStyle){ .font = HS_FONT_BODY, .ink = HS_INK_DIM },
                                paragraphs->pdata[i]);
  return y;
}
