/* Turns a diagram into a scene. hs-grid.c decides where each cell goes; this file adds the boxes
 * and labels, the offsets on the left and the declaring classes on the right. An export also lists
 * in full whatever a label had to cut. */

#include "base/hs-units.h"
#include "diagram/hs-diagram.h"
#include "diagram/hs-grid.h"
#include "diagram/hs-shares.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

#define CELL_GAP 2
#define CELL_PADDING 3
#define GUTTER_GAP 8
#define RULER_HEIGHT 20
#define OWNER_INDENT 16
#define MAX_OWNER_SHARE 0.19
#define SECTION_GAP 12

/* On screen a plate hugs its label. In an export its width goes by the cell alone. */
#define PLATE_MARGIN 4
#define EXPORT_PLATE_WIDTH 150

/* A long bracket is named near its top, which is in view first. */
#define MAX_NAMED_HEIGHT 150

typedef struct
{
  const HsDiagram *diagram;
  const HsGrid *grid;
  HsScene *scene;
  HsRect page;    /* Within the margins. */
  HsRect cells;   /* The grid without its gutters. */
  GPtrArray *cut; /* For an export: what labels could not say in full. */
} Drawing;

static const HsPart *
part_of (const Drawing *drawing, const HsPiece *piece)
{
  return &g_array_index (drawing->diagram->drawn, HsPart, piece->part);
}

static double
column_x (const Drawing *drawing, int column)
{
  return round (drawing->cells.x + (drawing->cells.width + CELL_GAP) * column / HS_ROW_BYTES);
}

static char *
format_offset (int64_t offset)
{
  return g_strdup_printf ("%" PRId64, offset);
}

static double
measure_offsets (const Drawing *drawing)
{
  const GArray *rows = drawing->grid->rows;
  g_autofree char *last =
      format_offset (rows->len > 0 ? g_array_index (rows, HsGridRow, rows->len - 1).offset : 0);

  return ceil (MAX (hs_scene_measure (drawing->scene, HS_FONT_SMALL, last),
                    hs_scene_measure (drawing->scene, HS_FONT_SMALL, "-88"))) +
         GUTTER_GAP;
}

static double
measure_owners (const Drawing *drawing)
{
  const GArray *parts = drawing->diagram->drawn;
  const char *previous = "";
  double widest = 0;

  for (guint i = 0; i < parts->len; i++)
    {
      const char *owner = g_array_index (parts, HsPart, i).owner;

      if (*owner != '\0' && owner != previous)
        widest =
            MAX (widest, OWNER_INDENT + hs_scene_measure (drawing->scene, HS_FONT_SMALL, owner));
      previous = owner;
    }
  return ceil (MIN (widest, drawing->page.width * MAX_OWNER_SHARE));
}

static void
add_rule (HsScene *scene, HsRect rect)
{
  hs_scene_add_box (scene, (HsBox){ .rect = rect, .tint = HS_TINT_GREY, .fill = HS_FILL_RULE });
}

static void
draw_offsets (const Drawing *drawing)
{
  const double width = drawing->cells.x - GUTTER_GAP - drawing->page.x;
  const double line = hs_font_line_height (HS_FONT_SMALL);

  for (int column = 0; column < HS_ROW_BYTES; column++)
    {
      const char text[] = { '+', (char) ('0' + column), '\0' };
      const double x = column_x (drawing, column);

      hs_scene_add_label (drawing->scene, x, drawing->cells.y - RULER_HEIGHT,
                          column_x (drawing, column + 1) - x - CELL_GAP,
                          (HsTextStyle){ HS_FONT_SMALL, HS_INK_DIM, HS_ALIGN_CENTER }, text);
    }
  for (guint i = 0; i < drawing->grid->rows->len; i++)
    {
      const HsGridRow *row = &g_array_index (drawing->grid->rows, HsGridRow, i);
      const double top = drawing->cells.y + row->y;
      const double y =
          hs_grid_row_is_folded (row) ? top + 3 : top + (row->height - CELL_GAP - line) / 2;
      g_autofree char *text = format_offset (row->offset);

      hs_scene_add_label (drawing->scene, drawing->page.x, y, width,
                          (HsTextStyle){ HS_FONT_SMALL, HS_INK_DIM, HS_ALIGN_RIGHT }, text);
      if (row->is_stacked)
        add_rule (drawing->scene,
                  (HsRect){ drawing->cells.x - 5, top + 1, 2, row->height - 2 - CELL_GAP });
      for (int dot = 0; dot < 3 && hs_grid_row_is_folded (row); dot++)
        add_rule (drawing->scene,
                  (HsRect){ drawing->page.x + width - 6, y + line + 5 + 6.0 * dot, 2, 2 });
    }
}

static bool
is_unused (const HsPart *part)
{
  return part->use == HS_USE_GAPS || part->use == HS_USE_PADDING;
}

/* The line under a cell's name. */
static char *
describe_contents (const HsPart *part, const HsGridRow *row)
{
  if (part->target != HS_NO_OBJECT)
    return g_strconcat ("→ ", part->value, NULL);
  if (*part->value != '\0')
    return g_strdup (part->value);
  if (hs_grid_row_is_folded (row))
    {
      g_autofree char *bytes = hs_describe_bytes (part->size);

      /* Translators: the size of a run that is drawn shorter than it is. */
      return g_strdup_printf (_ ("%s, folded"), bytes);
    }
  return *part->type != '\0' ? g_strdup (part->type) : hs_format_size (part->size);
}

/* A value's type goes before its name where there is room. Without a value it has its own line. */
static char *
choose_name (const Drawing *drawing, const HsPart *part, HsFont font, double width)
{
  const bool wants_type =
      part->role == HS_PART_STRUCT || (part->use == HS_USE_VALUES && *part->value != '\0');
  g_autofree char *typed = g_strconcat (part->type, " ", part->name, NULL);

  if (wants_type && *part->type != '\0' && hs_scene_measure (drawing->scene, font, typed) <= width)
    return g_steal_pointer (&typed);
  return g_strdup (part->name);
}

static void
add_plate (HsScene *scene, const HsBox *box, double y, double width, double height)
{
  const HsRect plate = { box->rect.x + (box->rect.width - width) / 2, y, width, height };

  if (box->fill != HS_FILL_PLAIN)
    hs_scene_add_box (scene, (HsBox){ .rect = plate, .tint = box->tint, .fill = HS_FILL_PLATE });
}

static bool
add_cell_label (const Drawing *drawing, const HsBox *box, double y, HsFont font, HsInk ink,
                const char *text)
{
  HsScene *scene = drawing->scene;
  const guint n_before = scene->labels->len;
  const bool is_whole = hs_scene_add_label (scene, box->rect.x + CELL_PADDING, round (y),
                                            box->rect.width - 2 * CELL_PADDING,
                                            (HsTextStyle){ font, ink, HS_ALIGN_CENTER }, text);

  if (!scene->is_export && scene->labels->len > n_before)
    {
      const HsRect label = g_array_index (scene->labels, HsLabel, n_before).rect;

      add_plate (scene, box, label.y,
                 MIN (label.width + 2 * PLATE_MARGIN, box->rect.width - 2 * CELL_PADDING),
                 label.height);
    }
  return is_whole;
}

static void
list_as_cut (const Drawing *drawing, const HsPart *part)
{
  g_ptr_array_add (drawing->cut,
                   g_strdup_printf ("%" PRId64 ": %s%s%s%s%s", part->offset, part->type,
                                    *part->type != '\0' ? " " : "", part->path,
                                    *part->value != '\0' ? " = " : "", part->value));
}

static void
label_piece (const Drawing *drawing, const HsPiece *piece, const HsBox *box)
{
  const HsPart *part = part_of (drawing, piece);
  const bool is_plain = piece->is_main && part->role != HS_PART_STRUCT;
  const HsFont font = is_plain ? HS_FONT_NAME : HS_FONT_SMALL;
  const double height = hs_font_line_height (font) + is_plain * hs_font_line_height (HS_FONT_SMALL);
  const double y = box->rect.y + (box->rect.height - height) / 2;
  g_autofree char *name = choose_name (drawing, part, font, box->rect.width - 2 * CELL_PADDING);

  if (drawing->scene->is_export)
    add_plate (drawing->scene, box, round (y),
               MIN (EXPORT_PLATE_WIDTH, round (box->rect.width * 2 / 3)), height);
  if (!piece->is_main && part->role == HS_PART_STRUCT)
    {
      g_autofree char *text = g_strconcat ("… ", part->name, NULL);

      add_cell_label (drawing, box, y, font, HS_INK_DIM, text);
      return;
    }
  if (!piece->is_main)
    {
      /* Translators: in a cell that holds further bytes of the field in the row above or below. */
      const char *text = _ ("continued");
      const bool fits =
          hs_scene_measure (drawing->scene, font, text) <= box->rect.width - 2 * CELL_PADDING;

      add_cell_label (drawing, box, y, font, HS_INK_DIM, fits ? text : "…");
      return;
    }

  bool is_whole = add_cell_label (drawing, box, y, font, HS_INK_TEXT, name);
  if (is_plain)
    {
      g_autofree char *contents =
          describe_contents (part, &g_array_index (drawing->grid->rows, HsGridRow, piece->row));

      is_whole &=
          add_cell_label (drawing, box, round (y) + hs_font_line_height (font), HS_FONT_SMALL,
                          part->target != HS_NO_OBJECT ? HS_INK_LINK : HS_INK_DIM, contents);
    }
  if (!is_whole)
    list_as_cut (drawing, part);
}

static void
draw_piece (const Drawing *drawing, const HsPiece *piece)
{
  const HsPart *part = part_of (drawing, piece);
  const double x = column_x (drawing, piece->column);
  const HsBox box = {
    .rect = { x, drawing->cells.y + piece->y,
              column_x (drawing, piece->column + piece->n_columns) - x - CELL_GAP,
              piece->height - CELL_GAP },
    .tint = part->role == HS_PART_BYTES ? hs_use_tint (part->use) : HS_TINT_GREY,
    .fill = is_unused (part) ? hs_use_fill (part->use) : HS_FILL_PLAIN,
    .is_dashed =
        hs_grid_row_is_folded (&g_array_index (drawing->grid->rows, HsGridRow, piece->row)),
  };

  hs_scene_add_box (drawing->scene, box);
  hs_scene_add_cell (drawing->scene, (HsCell){ box.rect, piece->part, part->description,
                                               part->target != HS_NO_OBJECT });
  label_piece (drawing, piece, &box);
}

/* The stretch of the right gutter that belongs to one declaring class. */
typedef struct
{
  const char *owner;
  double top;
  double bottom;
} Bracket;

static void
draw_bracket (const Drawing *drawing, const Bracket *bracket)
{
  const double x = drawing->cells.x + drawing->cells.width;
  const double top = round (drawing->cells.y + bracket->top);
  const double height = round (drawing->cells.y + bracket->bottom) - top;
  const double line = hs_font_line_height (HS_FONT_SMALL);

  if (bracket->owner == NULL)
    return;
  add_rule (drawing->scene, (HsRect){ x + GUTTER_GAP, top + 1, 2, height - 2 - CELL_GAP });
  if (height < line ||
      !hs_scene_add_label (drawing->scene, x + OWNER_INDENT,
                           floor (top + (MIN (height, MAX_NAMED_HEIGHT) - line) / 2),
                           drawing->page.x + drawing->page.width - x - OWNER_INDENT,
                           (HsTextStyle){ HS_FONT_SMALL, HS_INK_DIM, HS_ALIGN_LEFT },
                           bracket->owner))
    {
      char *note = g_strdup_printf (_ ("Declared by %s"), bracket->owner);

      if (g_ptr_array_find_with_equal_func (drawing->cut, note, g_str_equal, NULL))
        g_free (note);
      else
        g_ptr_array_add (drawing->cut, note);
    }
}

/* The classes that declare the pieces from @next on in one row, left to right. The header and
 * omitted fields belong to none, which is "". */
static GPtrArray *
list_owners (const Drawing *drawing, guint row, guint *next)
{
  const GArray *pieces = drawing->grid->pieces;
  GPtrArray *owners = g_ptr_array_new ();

  for (; *next < pieces->len && g_array_index (pieces, HsPiece, *next).row == row; ++*next)
    {
      const HsPart *part = part_of (drawing, &g_array_index (pieces, HsPiece, *next));

      if (!is_unused (part) &&
          (owners->len == 0 || !g_str_equal (owners->pdata[owners->len - 1], part->owner)))
        g_ptr_array_add (owners, (void *) part->owner);
    }
  return owners;
}

/* Classes that share a row share its height, from the top in the order of their cells. */
static void
draw_owners (const Drawing *drawing)
{
  Bracket bracket = { 0 };
  guint next_piece = 0;

  for (guint i = 0; i < drawing->grid->rows->len; i++)
    {
      const HsGridRow *row = &g_array_index (drawing->grid->rows, HsGridRow, i);
      g_autoptr (GPtrArray) owners = list_owners (drawing, i, &next_piece);

      for (guint j = 0; j < owners->len; j++)
        {
          const char *owner = *(const char *) owners->pdata[j] != '\0' ? owners->pdata[j] : NULL;
          const double step = row->height / owners->len;

          if (g_strcmp0 (owner, bracket.owner) != 0)
            {
              draw_bracket (drawing, &bracket);
              bracket = (Bracket){ .owner = owner, .top = row->y + step * j };
            }
          bracket.bottom = row->y + step * (j + 1);
        }
    }
  draw_bracket (drawing, &bracket);
}

static double
draw_list (const Drawing *drawing, double y, const char *heading, const GPtrArray *lines)
{
  const double x = drawing->cells.x;

  return hs_scene_add_list (drawing->scene, x, y, drawing->page.x + drawing->page.width - x,
                            heading, lines);
}

/* As running text, since there may be thousands. */
static double
draw_omitted (const Drawing *drawing, double y)
{
  const HsDiagram *diagram = drawing->diagram;
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < diagram->n_omitted; i++)
    {
      const HsPart *part = &g_array_index (diagram->parts, HsPart, diagram->first_omitted + i);

      g_string_append_printf (text, "%s%" PRId64 ":\u00a0%s", i > 0 ? ", " : "", part->offset,
                              part->path);
    }
  if (text->len > 0)
    g_ptr_array_add (lines, text->str);
  return draw_list (drawing, y, _ ("Fields not drawn, by offset"), lines);
}

HsScene *
hs_diagram_draw (const void *subject, const HsCanvas *canvas)
{
  const HsDiagram *diagram = subject;
  const double margin = canvas->is_export ? HS_EXPORT_MARGIN : 0;
  g_autoptr (HsGrid) grid = hs_grid_new (diagram->drawn);
  g_autoptr (GPtrArray) cut = g_ptr_array_new_with_free_func (g_free);
  HsScene *scene = hs_scene_new (canvas, diagram->title);
  Drawing drawing = { .diagram = diagram,
                      .grid = grid,
                      .scene = scene,
                      .cut = cut,
                      .page = { margin, margin, floor (canvas->width) - 2 * margin, 0 } };
  const double left = measure_offsets (&drawing);
  double y = margin;

  if (canvas->is_export)
    {
      g_autofree char *summary =
          g_strconcat (diagram->summary, " · ", hs_confidence_label (diagram->confidence), NULL);

      y = hs_scene_add_heading (scene, summary, diagram->runtime, cut);
    }
  drawing.cells = (HsRect){ margin + left, y + RULER_HEIGHT,
                            drawing.page.width - left - measure_owners (&drawing), grid->height };
  draw_offsets (&drawing);
  for (guint i = 0; i < grid->pieces->len; i++)
    draw_piece (&drawing, &g_array_index (grid->pieces, HsPiece, i));
  draw_owners (&drawing);

  y = hs_scene_add_shares (scene, drawing.cells.x, drawing.cells.y + grid->height + SECTION_GAP,
                           drawing.cells.width, diagram->shares, HS_SHARES_IN_BYTES);
  y = draw_list (&drawing, y, NULL, diagram->notes);
  if (canvas->is_export)
    y = draw_omitted (&drawing, draw_list (&drawing, y, _ ("In full"), cut));
  scene->height = y + margin;
  return scene;
}
