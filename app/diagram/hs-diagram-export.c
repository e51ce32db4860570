#include "diagram/hs-diagram-export.h"

#include "base/hs-text.h"
#include "diagram/hs-scene-output.h"
#include "diagram/hs-shares.h"

#include <glib/gi18n.h>
#include <inttypes.h>

/* One huge name does not push every other row aside. */
#define MAX_COLUMN_WIDTH 48

enum
{
  COLUMN_OFFSET,
  COLUMN_SIZE,
  COLUMN_KIND,
  COLUMN_TYPE,
  COLUMN_NAME,
  COLUMN_OWNER,
  COLUMN_VALUE,
  N_COLUMNS
};

bool
hs_diagram_export (const HsDiagram *diagram, const char *path, GError **error)
{
  g_autoptr (HsScene) scene = hs_scene_for_export (hs_diagram_draw, diagram);

  return hs_scene_save (scene, path, error);
}

/* The headings, then every part, row by row. */
static GPtrArray *
make_cells (const HsDiagram *diagram)
{
  const char *const headings[N_COLUMNS] = { _ ("Offset"), _ ("Size"),        _ ("Kind"), _ ("Type"),
                                            _ ("Name"),   _ ("Declared by"), _ ("Value") };
  GPtrArray *cells = g_ptr_array_new_with_free_func (g_free);

  for (int column = 0; column < N_COLUMNS; column++)
    g_ptr_array_add (cells, g_strdup (headings[column]));
  for (guint i = 0; i < diagram->parts->len; i++)
    {
      const HsPart *part = &g_array_index (diagram->parts, HsPart, i);
      const HsSpanKind kind = part->use == HS_USE_ELEMENTS ? HS_SPAN_ELEMENTS : part->kind;

      g_ptr_array_add (cells, g_strdup_printf ("%" PRId64, part->offset));
      g_ptr_array_add (cells, g_strdup_printf ("%" PRIu64, part->size));
      g_ptr_array_add (cells, g_strdup (hs_span_kind_id (kind)));
      g_ptr_array_add (cells, g_strdup (part->type));
      g_ptr_array_add (cells, g_strdup_printf ("%*s%s", 2 * (int) part->depth, "", part->name));
      g_ptr_array_add (cells, g_strdup (part->owner));
      g_ptr_array_add (cells, g_strdup (part->value));
    }
  return cells;
}

static void
append_row (GString *text, char *const *cells, const int *widths)
{
  for (int column = 0; column < N_COLUMNS; column++)
    {
      const int slack = MAX (0, widths[column] - (int) hs_text_width (cells[column]));

      if (widths[column] > 0 && column <= COLUMN_SIZE)
        g_string_append_printf (text, "%*s%s  ", slack, "", cells[column]);
      else if (widths[column] > 0)
        g_string_append_printf (text, "%s%*s  ", cells[column], slack, "");
    }
  while (text->str[text->len - 1] == ' ')
    g_string_truncate (text, text->len - 1);
  g_string_append_c (text, '\n');
}

/* Leaves out the columns in which no part has anything. */
static void
append_table (GString *text, const HsDiagram *diagram)
{
  g_autoptr (GPtrArray) cells = make_cells (diagram);
  int widths[N_COLUMNS] = { 0 };

  for (guint i = N_COLUMNS; i < cells->len; i++)
    {
      const int width = (int) hs_text_width (cells->pdata[i]);

      widths[i % N_COLUMNS] = MAX (widths[i % N_COLUMNS], MIN (width, MAX_COLUMN_WIDTH));
    }
  for (int column = 0; column < N_COLUMNS; column++)
    if (widths[column] > 0)
      widths[column] = MAX (widths[column], (int) hs_text_width (cells->pdata[column]));
  for (guint i = 0; i < cells->len; i += N_COLUMNS)
    append_row (text, (char *const *) cells->pdata + i, widths);
}

char *
hs_diagram_to_text (const HsDiagram *diagram)
{
  GString *text = g_string_new (NULL);
  g_autofree char *legend = hs_shares_to_text (diagram->shares, HS_SHARES_IN_BYTES);

  g_string_append_printf (text, "%s\n%s · %s\n%s\n\n", diagram->title, diagram->summary,
                          hs_confidence_label (diagram->confidence), diagram->runtime);
  append_table (text, diagram);
  g_string_append_printf (text, "\n%s\n", legend);
  for (guint i = 0; i < diagram->notes->len; i++)
    g_string_append_printf (text, "%s\n", (const char *) diagram->notes->pdata[i]);
  return g_string_free (text, FALSE);
}
