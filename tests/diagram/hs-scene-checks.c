#include "hs-diagram-tests.h"

#define TOLERANCE 0.01

bool
hs_rects_overlap (HsRect a, HsRect b)
{
  return MIN (a.x + a.width, b.x + b.width) - MAX (a.x, b.x) > TOLERANCE &&
         MIN (a.y + a.height, b.y + b.height) - MAX (a.y, b.y) > TOLERANCE;
}

bool
hs_rect_holds (HsRect outer, HsRect inner)
{
  outer = hs_rect_inset (outer, -TOLERANCE);
  return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
         inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

const HsLabel *
hs_find_label (const HsScene *scene, const char *text)
{
  for (guint i = 0; i < scene->labels->len; i++)
    if (g_str_equal (g_array_index (scene->labels, HsLabel, i).text, text))
      return &g_array_index (scene->labels, HsLabel, i);
  return NULL;
}

void
hs_assert_labels_fit (HsScene *scene)
{
  const HsRect page = { 0, 0, scene->width, scene->height };

  for (guint i = 0; i < scene->labels->len; i++)
    {
      const HsLabel *label = &g_array_index (scene->labels, HsLabel, i);

      g_assert_cmpfloat (hs_scene_measure (scene, label->style.font, label->text), <=,
                         label->rect.width + 1);
      if (!hs_rect_holds (page, label->rect))
        g_error ("“%s” leaves the picture", label->text);
      for (guint j = 0; j < i; j++)
        if (hs_rects_overlap (label->rect, g_array_index (scene->labels, HsLabel, j).rect))
          g_error ("“%s” overlaps “%s”", label->text,
                   g_array_index (scene->labels, HsLabel, j).text);
      for (guint j = 0; j < scene->cells->len; j++)
        {
          const HsRect cell = g_array_index (scene->cells, HsCell, j).rect;

          if (hs_rects_overlap (cell, label->rect) && !hs_rect_holds (cell, label->rect))
            g_error ("“%s” spills out of its cell", label->text);
        }
    }
  for (guint i = 0; i < scene->boxes->len; i++)
    g_assert_true (hs_rect_holds (page, g_array_index (scene->boxes, HsBox, i).rect));
}
