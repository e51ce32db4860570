#include "diagram/hs-diagram-pair.h"

HsDiagramPair *
hs_diagram_pair_new (HsDiagram *left, const char *left_caption, HsDiagram *right,
                     const char *right_caption)
{
  const HsDiagramPair pair = { { hs_diagram_ref (left), hs_diagram_ref (right) },
                               { g_strdup (left_caption), g_strdup (right_caption) } };

  return g_memdup2 (&pair, sizeof pair);
}

void
hs_diagram_pair_free (HsDiagramPair *pair)
{
  for (size_t i = 0; i < G_N_ELEMENTS (pair->diagrams); i++)
    {
      hs_diagram_unref (pair->diagrams[i]);
      g_free (pair->captions[i]);
    }
  g_free (pair);
}

static void
paste (HsScene *scene, const HsScene *part, double x, double y)
{
  for (guint i = 0; i < part->boxes->len; i++)
    {
      HsBox box = g_array_index (part->boxes, HsBox, i);

      box.rect.x += x;
      box.rect.y += y;
      hs_scene_add_box (scene, box);
    }
  for (guint i = 0; i < part->labels->len; i++)
    {
      HsLabel label = g_array_index (part->labels, HsLabel, i);

      label.rect.x += x;
      label.rect.y += y;
      label.text = g_string_chunk_insert (scene->strings, label.text);
      g_array_append_val (scene->labels, label);
    }
  scene->height = MAX (scene->height, y + part->height);
}

HsScene *
hs_diagram_pair_draw (const void *subject, const HsCanvas *canvas)
{
  const HsDiagramPair *pair = subject;
  HsScene *scene = hs_scene_new (canvas, pair->diagrams[0]->title);

  scene->width = 2 * canvas->width;
  scene->height = 0;
  for (size_t i = 0; i < G_N_ELEMENTS (pair->diagrams); i++)
    {
      g_autoptr (HsScene) part = hs_diagram_draw (pair->diagrams[i], canvas);
      const double x = (double) i * canvas->width;

      hs_scene_add_label (
          scene, x + HS_EXPORT_MARGIN, HS_EXPORT_MARGIN, canvas->width - 2 * HS_EXPORT_MARGIN,
          (HsTextStyle){ .font = HS_FONT_NAME, .ink = HS_INK_DIM }, pair->captions[i]);
      paste (scene, part, x, hs_font_line_height (HS_FONT_NAME) + 4);
    }
  return scene;
}
