/* It lays out its two children by hand and always asks for the same size, so that scrolling and
 * new snapshots never make GTK measure the table again. */

#include "ui/tree/hs-name-cell.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define INDENT 16
#define EXPANDER_WIDTH 24
#define NARROWEST_TEXT 110
#define DIM_ALPHA 0x9c00

struct _HsNameCell
{
  GtkWidget parent_instance;

  GtkWidget *expander;
  GtkWidget *text;

  uint32_t position;
  uint32_t depth;
  HsRowStyle style;
  const char *icon_name;
};

G_DEFINE_FINAL_TYPE (HsNameCell, hs_name_cell, GTK_TYPE_WIDGET)

static void
add_attribute (PangoAttrList *list, PangoAttribute *attribute, size_t start, size_t end)
{
  attribute->start_index = start;
  attribute->end_index = end;
  pango_attr_list_insert (list, attribute);
}

static PangoAttrList *
style_text (const HsRow *row, size_t length)
{
  const size_t holder_length = row->holder != NULL ? strlen (row->holder) : 0;
  const size_t start = holder_length > 0 ? holder_length + strlen (HS_ROW_SEPARATOR) : 0;
  const size_t end = start + strlen (row->title);
  PangoAttrList *list = pango_attr_list_new ();

  if (!adw_style_manager_get_high_contrast (adw_style_manager_get_default ()))
    {
      add_attribute (list, pango_attr_foreground_alpha_new (DIM_ALPHA), 0,
                     row->style == HS_ROW_MORE ? end : start);
      add_attribute (list, pango_attr_foreground_alpha_new (DIM_ALPHA), end, length);
    }
  if (row->style == HS_ROW_CODE)
    {
      add_attribute (list, pango_attr_family_new ("monospace"), start, end);
      add_attribute (list, pango_attr_scale_new (0.92), start, end);
    }
  if (row->style == HS_ROW_HEADING)
    add_attribute (list, pango_attr_weight_new (PANGO_WEIGHT_BOLD), start, end);
  return list;
}

static void
set_text (HsNameCell *self, const HsRow *row)
{
  GtkInscription *inscription = GTK_INSCRIPTION (self->text);
  g_autofree char *text = hs_row_text (row);

  if (row->style == self->style && g_strcmp0 (text, gtk_inscription_get_text (inscription)) == 0)
    return;

  g_autoptr (PangoAttrList) attributes = style_text (row, strlen (text));
  self->style = row->style;
  gtk_inscription_set_text (inscription, text);
  gtk_inscription_set_attributes (inscription, attributes);

  /* Generic and nested classes differ at the end of their names. */
  gtk_inscription_set_text_overflow (inscription, g_str_equal (text, row->title)
                                                      ? GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE
                                                      : GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
}

static void
set_expander (HsNameCell *self, const HsLine *line)
{
  const bool is_more = line->row->style == HS_ROW_MORE;
  const char *icon_name = is_more      ? "view-more-horizontal-symbolic"
                          : line->open ? "pan-down-symbolic"
                                       : "pan-end-symbolic";
  const char *label = is_more ? _ ("Show More") : line->open ? _ ("Collapse") : _ ("Expand");

  gtk_widget_set_visible (self->expander, is_more || line->row->has_children);
  if (icon_name == self->icon_name)
    return;
  self->icon_name = icon_name;
  gtk_button_set_icon_name (GTK_BUTTON (self->expander), icon_name);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->expander), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  label, -1);
  gtk_accessible_update_state (GTK_ACCESSIBLE (self->expander), GTK_ACCESSIBLE_STATE_EXPANDED,
                               line->open, -1);
}

void
hs_name_cell_set (HsNameCell *self, const HsLine *line, uint32_t position)
{
  self->position = position;
  if (self->depth != line->depth)
    gtk_widget_queue_allocate (GTK_WIDGET (self));
  self->depth = line->depth;
  set_text (self, line->row);
  set_expander (self, line);
}

static void
clicked_cb (HsNameCell *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "tree.toggle", "u", self->position);
}

/* Only text that is cut short has a tooltip. */
static gboolean
hs_name_cell_query_tooltip (GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  HsNameCell *self = HS_NAME_CELL (widget);
  const char *text = gtk_inscription_get_text (GTK_INSCRIPTION (self->text));
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (self->text, text);
  int width;

  pango_layout_set_attributes (layout,
                               gtk_inscription_get_attributes (GTK_INSCRIPTION (self->text)));
  pango_layout_get_pixel_size (layout, &width, NULL);
  gtk_tooltip_set_text (tooltip, text);
  return width > gtk_widget_get_width (self->text);
}

/* The size never depends on the row, so new text costs no layout of the table. */
static void
hs_name_cell_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                      int *natural, int *minimum_baseline, int *natural_baseline)
{
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = EXPANDER_WIDTH + NARROWEST_TEXT;
  else
    gtk_widget_measure (HS_NAME_CELL (widget)->text, orientation, -1, minimum, NULL, NULL, NULL);
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *minimum = MAX (*minimum, EXPANDER_WIDTH);
  *natural = *minimum;
}

static void
allocate_child (GtkWidget *child, int start, int length, int width, int height)
{
  const bool mirrored = gtk_widget_get_direction (child) == GTK_TEXT_DIR_RTL;
  int least_height;

  gtk_widget_measure (child, GTK_ORIENTATION_VERTICAL, -1, &least_height, NULL, NULL, NULL);
  gtk_widget_size_allocate (child,
                            &(GtkAllocation){ .x = mirrored ? width - start - length : start,
                                              .width = length,
                                              .height = MAX (height, least_height) },
                            -1);
}

static void
hs_name_cell_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  HsNameCell *self = HS_NAME_CELL (widget);
  const int room = MAX (0, width - EXPANDER_WIDTH - NARROWEST_TEXT);
  const int indent = MIN ((int) self->depth * INDENT, room);

  if (gtk_widget_get_visible (self->expander))
    allocate_child (self->expander, indent, EXPANDER_WIDTH, width, height);
  allocate_child (self->text, indent + EXPANDER_WIDTH, width - indent - EXPANDER_WIDTH, width,
                  height);
}

static void
hs_name_cell_dispose (GObject *object)
{
  HsNameCell *self = HS_NAME_CELL (object);

  /* GTK 4.8 does not free them. */
  if (self->text != NULL)
    gtk_inscription_set_attributes (GTK_INSCRIPTION (self->text), NULL);
  g_clear_pointer (&self->expander, gtk_widget_unparent);
  g_clear_pointer (&self->text, gtk_widget_unparent);

  G_OBJECT_CLASS (hs_name_cell_parent_class)->dispose (object);
}

static void
hs_name_cell_class_init (HsNameCellClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = hs_name_cell_dispose;
  widget_class->measure = hs_name_cell_measure;
  widget_class->size_allocate = hs_name_cell_size_allocate;
  widget_class->query_tooltip = hs_name_cell_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "namecell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
hs_name_cell_init (HsNameCell *self)
{
  self->expander = g_object_new (GTK_TYPE_BUTTON, "has-frame", false, "can-focus", false, "valign",
                                 GTK_ALIGN_CENTER, NULL);
  self->text =
      g_object_new (GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END,
                    "valign", GTK_ALIGN_CENTER, NULL);
  g_signal_connect_swapped (self->expander, "clicked", G_CALLBACK (clicked_cb), self);
  gtk_widget_set_parent (self->expander, GTK_WIDGET (self));
  gtk_widget_set_parent (self->text, GTK_WIDGET (self));
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), true);
}

GtkWidget *
hs_name_cell_new (void)
{
  return g_object_new (HS_TYPE_NAME_CELL, NULL);
}
