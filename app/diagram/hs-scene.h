#pragma once

#include "diagram/hs-palette.h"

#include <pango/pangocairo.h>

/* A picture as a list of boxes and labels, in pixels. The window, PNG and SVG all paint this list,
 * so they cannot differ. A scene stays on the thread that made it. */

typedef struct
{
  double x;
  double y;
  double width;
  double height;
} HsRect;

typedef enum
{
  HS_FILL_PLAIN,
  HS_FILL_RISING, /* Hatched, so that it reads without colour. */
  HS_FILL_FALLING,
  HS_FILL_PLATE, /* No edge: keeps hatching out from under a label. */
  HS_FILL_RULE,  /* All in the edge's colour. */
} HsFill;

typedef struct
{
  HsRect rect;
  HsTint tint;
  HsFill fill;
  bool is_dashed;
} HsBox;

typedef enum
{
  HS_FONT_TITLE,
  HS_FONT_NAME,
  HS_FONT_BODY,
  HS_FONT_SMALL,
} HsFont;

#define HS_N_FONTS (HS_FONT_SMALL + 1)

typedef enum
{
  HS_ALIGN_LEFT,
  HS_ALIGN_CENTER,
  HS_ALIGN_RIGHT,
} HsAlign;

typedef struct
{
  HsFont font;
  HsInk ink;
  HsAlign align;
} HsTextStyle;

typedef struct
{
  HsRect rect; /* What the text takes up. */
  double room; /* The width that it may take up in another font. */
  HsTextStyle style;
  const char *text;
} HsLabel;

/* An area that the user can point at or move to. */
typedef struct
{
  HsRect rect;   /* Empty if there is no room to show it. */
  uint32_t item; /* An index that means something to whoever drew the scene. */
  const char *description;
  bool is_link;
} HsCell;

/* What a picture is drawn for. */
typedef struct
{
  double width;
  double height; /* For a picture that fills its room; others take the height they need. */
  const char *font_family;

  /* It must stand alone: with a heading, and with no name left cut short. And no box may move with
   * the width of a word, so that it has the same shape in every language. */
  bool is_export;
} HsCanvas;

typedef struct
{
  double width;
  double height;
  const char *title;
  const char *font_family;
  bool is_export;
  GArray *boxes;  /* HsBox, painted in order. */
  GArray *labels; /* HsLabel, painted over them. */
  GArray *cells;  /* HsCell. A picture has the same ones at every size. */
  PangoLayout *typesetter;
  GStringChunk *strings;
} HsScene;

/* Draws @subject. */
typedef HsScene *(*HsSceneFunc) (const void *subject, const HsCanvas *canvas);

#define HS_EXPORT_MARGIN 32.0
#define HS_BOX_RADIUS 5.0
#define HS_HATCH_SPACING 8.0
#define HS_HATCH_WIDTH 1.5
#define HS_DASH_LENGTH 4.0

HsScene *hs_scene_new (const HsCanvas *canvas, const char *title);
void hs_scene_free (HsScene *scene);

void hs_scene_add_box (HsScene *scene, HsBox box);
void hs_scene_add_cell (HsScene *scene, HsCell cell);

double hs_scene_measure (HsScene *scene, HsFont font, const char *text);

/* Adds one line with its top at @y, cut short if it is wider than @width. Returns whether all of it
 * is shown. Like all text in a scene, @text is safe to show on one line. */
bool hs_scene_add_label (HsScene *scene, double x, double y, double width, HsTextStyle style,
                         const char *text);

/* Adds as many lines as @text needs, and returns the y below them. */
double hs_scene_add_paragraph (HsScene *scene, double x, double y, double width, HsTextStyle style,
                               const char *text);

/* Adds any @paragraphs under @heading, which may be NULL. Returns the y below them. */
double hs_scene_add_list (HsScene *scene, double x, double y, double width, const char *heading,
                          const GPtrArray *paragraphs);

/* Heads an export with the scene's title and two lines under it. Returns the y below them. A line
 * that is too long is cut short, and a copy is added to @cut. */
double hs_scene_add_heading (HsScene *scene, const char *summary, const char *origin,
                             GPtrArray *cut);

/* Sets the typesetter to @text, for painting or measuring. */
PangoLayout *hs_scene_typeset (const HsScene *scene, HsFont font, const char *text);

double hs_font_size (HsFont font);
double hs_font_line_height (HsFont font);
bool hs_font_is_bold (HsFont font);
double hs_label_baseline (const HsLabel *label);

/* The rectangle along whose middle the edge of @box runs, and the radius of its corners. */
HsRect hs_box_outline (const HsBox *box, const HsPalette *palette, double *radius);
bool hs_box_has_edge (const HsBox *box);

HsRect hs_rect_inset (HsRect rect, double by);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsScene, hs_scene_free)
