/* Draws the top of the dominator tree as nested tiles whose areas are retained sizes. It uses the
 * squarified layout, which adds tiles to a row for as long as that brings them closer to squares.
 * The layout is linear in the number of tiles. */

#include "diagram/hs-treemap.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>
#include <math.h>

#define TILE_GAP 2
#define FRAME 4
#define HEADING_HEIGHT 22
#define TEXT_PADDING 5
#define SMALLEST_SIDE 4
#define NARROWEST_TEXT 34
#define SMALLEST_INSIDE 24
#define NARROWEST_PARENT 96

/* An export lists the cut names of tiles that hold at least this fraction. */
#define LISTED_SHARE 50

/* The worst ratio of a rectangle's sides, if areas from @smallest to @largest that add up to @sum
 * are laid in a row along @side. */
static double
worst_ratio (double largest, double smallest, double sum, double side)
{
  return MAX (side * side * largest / (sum * sum), sum * sum / (side * side * smallest));
}

/* How many of @weights make the best row along @side, where a weight of 1 is @unit of area. */
static size_t
choose_row (const double *weights, size_t count, double unit, double side, double *row_weight)
{
  double largest = 0;
  double smallest = G_MAXDOUBLE;
  double best = G_MAXDOUBLE;
  size_t length = 0;

  for (*row_weight = 0; length < count; *row_weight += weights[length++])
    {
      largest = MAX (largest, weights[length] * unit);
      smallest = MIN (smallest, weights[length] * unit);

      const double ratio =
          worst_ratio (largest, smallest, (*row_weight + weights[length]) * unit, side);
      if (length > 0 && ratio > best)
        break;
      best = ratio;
    }
  return length;
}

void
hs_squarify (HsRect area, const double *weights, size_t count, HsRect *rects)
{
  double left = 0;

  for (size_t i = 0; i < count; i++)
    left += weights[i];
  for (size_t next = 0; next < count;)
    {
      const bool is_column = area.width >= area.height;
      const double side = is_column ? area.height : area.width;
      double row_weight;
      const size_t end = next + choose_row (weights + next, count - next,
                                            area.width * area.height / left, side, &row_weight);
      const double thickness =
          (is_column ? area.width : area.height) * row_weight / MAX (left, row_weight);

      for (double along = 0; next < end; next++)
        {
          const double length = side * weights[next] / row_weight;

          rects[next] = is_column ? (HsRect){ area.x, area.y + along, thickness, length }
                                  : (HsRect){ area.x + along, area.y, length, thickness };
          along += length;
        }
      area = is_column
                 ? (HsRect){ area.x + thickness, area.y, area.width - thickness, area.height }
                 : (HsRect){ area.x, area.y + thickness, area.width, area.height - thickness };
      left -= row_weight;
    }
}

typedef struct
{
  const HsOutline *outline;
  HsScene *scene;
  HsRect *rects;  /* By entry; empty for those that have no room. */
  GArray *types;  /* HsTypeId, in the order that they get their colours. */
  GPtrArray *cut; /* What labels could not say in full. */
} Drawing;

static HsRect
snap_to_pixels (HsRect rect)
{
  const HsRect snapped = { round (rect.x), round (rect.y),
                           round (rect.x + rect.width) - round (rect.x) - TILE_GAP,
                           round (rect.y + rect.height) - round (rect.y) - TILE_GAP };

  return MIN (snapped.width, snapped.height) >= SMALLEST_SIDE ? snapped : (HsRect){ 0 };
}

/* What no child accounts for stays empty. Returns whether any child has room. */
static bool
place_children (const Drawing *drawing, const HsOutlineEntry *entry, HsRect area)
{
  g_autofree double *weights = g_new (double, entry->n_children + 1);
  g_autofree HsRect *rects = g_new0 (HsRect, entry->n_children + 1);
  uint64_t own = entry->retained;
  bool is_any_placed = false;

  if (MIN (area.width, area.height) < SMALLEST_INSIDE)
    return false;
  for (uint32_t i = 0; i < entry->n_children; i++)
    {
      const uint64_t retained =
          hs_outline_entry (drawing->outline, entry->first_child + i)->retained;

      weights[i] = (double) retained;
      own -= retained;
    }
  weights[entry->n_children] = (double) own;
  area.width += TILE_GAP;
  area.height += TILE_GAP;
  hs_squarify (area, weights, entry->n_children + (own > 0), rects);
  for (uint32_t i = 0; i < entry->n_children; i++)
    {
      drawing->rects[entry->first_child + i] = snap_to_pixels (rects[i]);
      is_any_placed |= drawing->rects[entry->first_child + i].width > 0;
    }
  return is_any_placed;
}

/* A class has one colour throughout. */
static HsTint
choose_tint (const Drawing *drawing, HsTypeId type)
{
  static const HsTint tints[] = { HS_TINT_BLUE, HS_TINT_GREEN,  HS_TINT_PURPLE, HS_TINT_YELLOW,
                                  HS_TINT_TEAL, HS_TINT_ORANGE, HS_TINT_BROWN };
  guint index = 0;

  if (type == HS_NO_TYPE)
    return HS_TINT_GREY;
  while (index < drawing->types->len && g_array_index (drawing->types, HsTypeId, index) != type)
    index++;
  if (index == drawing->types->len)
    g_array_append_val (drawing->types, type);
  return tints[index % G_N_ELEMENTS (tints)];
}

/* The size goes under the name or, where the children need the room, beside it. */
static bool
label_tile (HsScene *scene, HsRect tile, bool has_children, const char *name, const char *size)
{
  const HsTextStyle size_style = { HS_FONT_SMALL, HS_INK_DIM, HS_ALIGN_LEFT };
  const double x = tile.x + TEXT_PADDING;
  const double y = tile.y + 2;
  const double width = tile.width - 2 * TEXT_PADDING;
  const double size_width = ceil (hs_scene_measure (scene, HS_FONT_SMALL, size));
  const double line = hs_font_line_height (HS_FONT_NAME);
  const double wanted = hs_scene_measure (scene, HS_FONT_NAME, name);
  double name_width = width;

  if (width < NARROWEST_TEXT || tile.height < HEADING_HEIGHT)
    return false;
  if (!has_children && tile.height >= HEADING_HEIGHT + line && size_width <= width)
    hs_scene_add_label (scene, x, y + line, width, size_style, size);
  else if (width >= wanted + TEXT_PADDING + size_width)
    {
      name_width -= size_width + TEXT_PADDING;
      hs_scene_add_label (scene, x + width - size_width, y + 1, size_width,
                          (HsTextStyle){ HS_FONT_SMALL, HS_INK_DIM, HS_ALIGN_RIGHT }, size);
    }

  /* More of a long name fits in the lighter font. */
  const HsTextStyle style = { .font = wanted <= name_width ? HS_FONT_NAME : HS_FONT_SMALL };
  return hs_scene_add_label (scene, x, y + (style.font == HS_FONT_SMALL), name_width, style, name);
}

static char *
describe_retained (const HsOutline *outline, const HsOutlineEntry *entry)
{
  g_autofree char *size = hs_format_size (entry->retained);
  g_autofree char *share =
      hs_format_share (entry->retained, hs_analysis_retained (outline->analysis, HS_NODE_TOP));

  /* Translators: as in "Retains 1.2 MB, 45.2% of the heap". */
  return g_strdup_printf (_ ("Retains %s, %s of the heap"), size, share);
}

static void
draw_tile (const Drawing *drawing, uint32_t index)
{
  const HsOutlineEntry *entry = hs_outline_entry (drawing->outline, index);
  const HsRect tile = drawing->rects[index];
  const HsRect inside = { tile.x + FRAME, tile.y + HEADING_HEIGHT, tile.width - 2 * FRAME,
                          tile.height - HEADING_HEIGHT - FRAME };
  const HsTint tint = choose_tint (drawing, entry->type);
  g_autofree char *size = hs_format_size (entry->retained);
  g_autofree char *retained = describe_retained (drawing->outline, entry);
  g_autofree char *description = g_strconcat (entry->label, "\n", retained, NULL);

  hs_scene_add_cell (drawing->scene,
                     (HsCell){ tile, index, description, entry->type != HS_NO_TYPE });
  if (tile.width <= 0)
    return;
  hs_scene_add_box (
      drawing->scene,
      (HsBox){ .rect = tile, .tint = tint, .is_dashed = entry->kind == HS_OUTLINE_UNREACHABLE });

  const bool has_children =
      tile.width >= NARROWEST_PARENT && place_children (drawing, entry, inside);
  if (!label_tile (drawing->scene, tile, has_children, entry->label, size) &&
      entry->retained >= hs_outline_entry (drawing->outline, 0)->retained / LISTED_SHARE)
    g_ptr_array_add (drawing->cut, g_strconcat (entry->label, " · ", size, NULL));
}

static double
draw_heading (const Drawing *drawing)
{
  const HsHeap *heap = hs_analysis_heap (drawing->outline->analysis);
  g_autofree char *retained =
      describe_retained (drawing->outline, hs_outline_entry (drawing->outline, 0));
  g_autofree char *runtime = hs_describe_runtime (heap);
  g_autofree char *origin = g_strconcat (heap->display_name, " · ", runtime, NULL);
  g_autofree char *safe_origin = hs_text_escape (origin);

  return hs_scene_add_heading (drawing->scene, retained, safe_origin, drawing->cut);
}

HsScene *
hs_treemap_draw (const void *subject, const HsCanvas *canvas)
{
  const HsOutline *outline = subject;
  const HsOutlineEntry *whole = hs_outline_entry (outline, 0);
  g_autofree HsRect *rects = g_new0 (HsRect, outline->entries->len);
  g_autoptr (GArray) types = g_array_new (FALSE, FALSE, sizeof (HsTypeId));
  g_autoptr (GPtrArray) cut = g_ptr_array_new_with_free_func (g_free);
  HsScene *scene = hs_scene_new (canvas, whole->label);
  const Drawing drawing = { outline, scene, rects, types, cut };
  const double margin = canvas->is_export ? HS_EXPORT_MARGIN : 0;
  const HsRect area = { margin, canvas->is_export ? draw_heading (&drawing) : 0,
                        floor (canvas->width) - 2 * margin, floor (canvas->height) };

  place_children (&drawing, whole, area);
  for (uint32_t i = 1; i < outline->entries->len; i++)
    draw_tile (&drawing, i);
  if (canvas->is_export)
    {
      const double y =
          hs_scene_add_paragraph (scene, margin, area.y + area.height + 10, area.width,
                                  (HsTextStyle){ .font = HS_FONT_BODY, .ink = HS_INK_DIM },
                                  _ ("A box’s area is the memory that it retains. What lies inside "
                                     "it would be freed with it."));

      scene->height = hs_scene_add_list (scene, margin, y, area.width, _ ("In full"), cut) + margin;
    }
  return scene;
}
