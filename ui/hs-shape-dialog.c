#include "ui/hs-shape-dialog.h"

#include "heap/hs-describe.h"

#include <glib/gi18n.h>

struct _HsShapeDialog
{
  AdwMessageDialog parent_instance;

  AdwComboRow *version_row;
  AdwComboRow *header_row;
  AdwComboRow *reference_row;
  AdwComboRow *alignment_row;
};

G_DEFINE_FINAL_TYPE (HsShapeDialog, hs_shape_dialog, ADW_TYPE_MESSAGE_DIALOG)

/* Each list ends with 0. A row offers "Detect" and then these. */
static const uint32_t versions[] = { 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15,
                                     14, 13, 12, 11, 10, 9,  8,  7,  6,  5,  0 };
static const uint32_t header_sizes[] = { 8, 12, 16, 0 };
static const uint32_t reference_sizes[] = { 4, 8, 0 };
static const uint32_t alignments[] = { 8, 16, 32, 64, 128, 256, 0 };

static void
offer (AdwComboRow *row, const uint32_t *values, uint32_t overridden)
{
  g_autoptr (GtkStringList) choices = gtk_string_list_new ((const char *[]){ _ ("Detect"), NULL });

  adw_combo_row_set_model (row, G_LIST_MODEL (choices));
  for (guint i = 0; values[i] != 0; i++)
    {
      const unsigned value = values[i];

      gtk_string_list_take (choices,
                            values == versions
                                ? g_strdup_printf ("%u", value)
                                : g_strdup_printf (ngettext ("%u byte", "%u bytes", value), value));
      if (value == overridden)
        adw_combo_row_set_selected (row, i + 1);
    }
}

static uint32_t
chosen (AdwComboRow *row, const uint32_t *values)
{
  const guint selected = adw_combo_row_get_selected (row);

  return selected > 0 ? values[selected - 1] : 0;
}

HsShape
hs_shape_dialog_get_shape (HsShapeDialog *self)
{
  return (HsShape){
    .version = chosen (self->version_row, versions),
    .header_size = chosen (self->header_row, header_sizes),
    .reference_size = chosen (self->reference_row, reference_sizes),
    .alignment = chosen (self->alignment_row, alignments),
  };
}

static void
hs_shape_dialog_class_init (HsShapeDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/hs-shape-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, HsShapeDialog, version_row);
  gtk_widget_class_bind_template_child (widget_class, HsShapeDialog, header_row);
  gtk_widget_class_bind_template_child (widget_class, HsShapeDialog, reference_row);
  gtk_widget_class_bind_template_child (widget_class, HsShapeDialog, alignment_row);
}

static void
hs_shape_dialog_init (HsShapeDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
hs_shape_dialog_new (GtkWindow *parent, HsSession *session)
{
  HsShapeDialog *self = g_object_new (HS_TYPE_SHAPE_DIALOG, "transient-for", parent, NULL);
  const HsShape shape = hs_session_get_dump (session)->options.shape;
  g_autofree char *runtime = hs_describe_runtime (hs_session_get_heap (session));

  adw_message_dialog_format_body (
      ADW_MESSAGE_DIALOG (self),
      /* Translators: %s is like “HotSpot 17 · 12-byte header · 4-byte references”. */
      _ ("A JVM dump holds no sizes, so they are computed from these settings. In use now: %s."),
      runtime);
  offer (self->version_row, versions, shape.version);
  offer (self->header_row, header_sizes, shape.header_size);
  offer (self->reference_row, reference_sizes, shape.reference_size);
  offer (self->alignment_row, alignments, shape.alignment);
  return GTK_WINDOW (self);
}
