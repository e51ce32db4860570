/* What the user can do with a tree view's selected row, and with its whole table. */

#include "heap/hs-describe.h"
#include "ui/hs-file-chooser.h"
#include "ui/inspector/hs-copy.h"
#include "ui/tree/hs-tree-csv.h"
#include "ui/tree/hs-tree-view-private.h"

#include <glib/gi18n.h>

static const HsRow *
selected_row (HsTreeView *self)
{
  static const HsRow no_row = { .title = (char *) "", .target = { HS_NO_OBJECT, HS_NO_TYPE } };
  const HsLine *line =
      hs_sheet_line (hs_tree_get_sheet (self->tree), hs_tree_get_selected (self->tree));

  return line != NULL ? line->row : &no_row;
}

static void
copy_name_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  const HsHeap *heap = hs_document_get_heap (self->document);
  const HsRow *row = selected_row (self);

  hs_copy_text (widget, row->target.type != HS_NO_TYPE ? hs_heap_type (heap, row->target.type)->name
                                                       : row->title);
}

static void
copy_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  const HsObject object = selected_row (self)->target.object;

  if (object == HS_NO_OBJECT)
    return;

  g_autofree char *preview = hs_describe_preview (hs_document_get_heap (self->document), object);
  if (g_str_equal (name, "tree.copy-address"))
    hs_copy_address (widget, self->document, object);
  else if (g_str_equal (name, "tree.copy-value"))
    hs_copy_value (widget, self->document, object, preview);
  else if (hs_document_get_analysis (self->document) != NULL)
    hs_copy_path (widget, self->document, object);
}

static void
show_in_dominators_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  const HsObject object = selected_row (self)->target.object;

  if (object != HS_NO_OBJECT)
    hs_document_show_in_dominators (self->document, object);
}

static void
show_in_classes_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HsTreeView *self = HS_TREE_VIEW (widget);
  const HsTypeId type = selected_row (self)->target.type;

  if (type != HS_NO_TYPE)
    hs_document_show_in_classes (self->document, type);
}

static void
sort_action (GtkWidget *widget, const char *name, GVariant *column_id)
{
  hs_table_sort_by (HS_TREE_VIEW (widget)->table, g_variant_get_string (column_id, NULL));
}

static void
cancel_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  hs_tree_cancel (HS_TREE_VIEW (widget)->tree);
}

static void
retry_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  hs_tree_retry (HS_TREE_VIEW (widget)->tree);
}

void
hs_tree_view_install_actions (GtkWidgetClass *widget_class)
{
  static const struct
  {
    const char *name;
    GtkWidgetActionActivateFunc activate;
  } actions[] = {
    { "tree.copy-name", copy_name_action },
    { "tree.copy-address", copy_action },
    { "tree.copy-value", copy_action },
    { "tree.copy-path", copy_action },
    { "tree.show-in-dominators", show_in_dominators_action },
    { "tree.show-in-classes", show_in_classes_action },
    { "tree.cancel", cancel_action },
    { "tree.retry", retry_action },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, actions[i].activate);
  gtk_widget_class_install_action (widget_class, "tree.sort", "s", sort_action);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "tree.copy-name",
                                       NULL);
}

void
hs_tree_view_show_menu (HsTreeView *self, int x, int y)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const HsSelection target = selected_row (self)->target;
  const bool is_object = target.object != HS_NO_OBJECT;
  const bool is_analysed = hs_document_get_analysis (self->document) != NULL;
  g_autofree char *preview =
      is_object ? hs_describe_preview (hs_document_get_heap (self->document), target.object) : NULL;

  gtk_widget_action_set_enabled (widget, "tree.copy-address", is_object);
  gtk_widget_action_set_enabled (widget, "tree.copy-value", is_object && *preview != '\0');
  gtk_widget_action_set_enabled (widget, "tree.copy-path", is_object && is_analysed);
  gtk_widget_action_set_enabled (widget, "tree.show-in-dominators", is_object);
  gtk_widget_action_set_enabled (widget, "tree.show-in-classes", target.type != HS_NO_TYPE);
  gtk_popover_set_pointing_to (self->menu, &(GdkRectangle){ x, y, 1, 1 });
  gtk_popover_popup (self->menu);
}

typedef struct
{
  HsSheet *sheet;
  const HsColumn *columns[HS_MAX_COLUMNS + 1];
  char *path;
} ExportRequest;

static bool
write_csv (void *data, HsProgress *progress, GError **error)
{
  const ExportRequest *request = data;
  g_autoptr (GString) csv = hs_sheet_to_csv (request->sheet, request->columns);

  return g_file_set_contents (request->path, csv->str, (gssize) csv->len, error);
}

static void
csv_written (void *owner, void *data, const GError *error)
{
  HsTreeView *self = owner;
  const ExportRequest *request = data;
  g_autofree char *name = g_filename_display_basename (request->path);

  if (error != NULL)
    hs_document_toast (self->document, "%s", error->message);
  else
    hs_document_toast (self->document, _ ("Exported “%s”"), name);
}

static void
free_export_request (void *data)
{
  ExportRequest *request = data;

  hs_sheet_unref (request->sheet);
  g_free (request->path);
  g_free (request);
}

static void
destination_chosen (GtkWidget *owner, const char *path)
{
  static const HsJobFuncs funcs = { write_csv, csv_written, free_export_request };
  HsTreeView *self = HS_TREE_VIEW (owner);
  const HsColumn *const *columns = hs_table_get_columns (self->table);

  if (hs_tree_get_sheet (self->tree) == NULL)
    return;
  if (hs_dump_source_is_at (hs_document_get_source (self->document), path))
    {
      hs_document_toast (self->document, "%s", _ ("The table cannot replace the dump"));
      return;
    }

  ExportRequest *request = g_new0 (ExportRequest, 1);
  request->sheet = hs_sheet_ref (hs_tree_get_sheet (self->tree));
  request->path = g_strdup (path);
  for (unsigned i = 0; columns[i] != NULL; i++)
    request->columns[i] = columns[i];
  hs_job_start (&self->export_job, &funcs, request, self);
}

void
hs_tree_view_export (HsTreeView *self)
{
  const char *dump_name = hs_document_get_heap (self->document)->display_name;
  g_autofree char *name = g_strconcat (dump_name, ".csv", NULL);

  if (hs_tree_get_sheet (self->tree) == NULL)
    hs_document_toast (self->document, "%s", _ ("There is no table to export yet"));
  else
    hs_choose_destination (GTK_WIDGET (self), _ ("Export Table"), name, destination_chosen);
}
