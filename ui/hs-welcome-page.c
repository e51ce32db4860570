#include "ui/hs-welcome-page.h"

#include "ui/hs-recent.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

#define MOST_RECENT 3

struct _HsWelcomePage
{
  AdwBin parent_instance;

  GtkWidget *recent_group;
  GtkListBox *recent_list;
  AdwPreferencesGroup *command_group;
};

G_DEFINE_FINAL_TYPE (HsWelcomePage, hs_welcome_page, ADW_TYPE_BIN)

static AdwActionRow *
new_row (const char *title, const char *subtitle)
{
  g_autofree char *title_markup = g_markup_escape_text (title, -1);
  g_autofree char *subtitle_markup = g_markup_escape_text (subtitle, -1);

  return g_object_new (ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle", subtitle_markup,
                       "title-lines", 1, NULL);
}

static void
add_recent_row (HsWelcomePage *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *folder_name = g_filename_display_name (folder);
  AdwActionRow *row = new_row (name, folder_name);

  adw_action_row_set_subtitle_lines (row, 1);
  adw_action_row_add_suffix (row, gtk_image_new_from_icon_name ("go-next-symbolic"));
  gtk_list_box_row_set_activatable (GTK_LIST_BOX_ROW (row), true);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "^ay", path);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "win.open-path");
  gtk_list_box_append (self->recent_list, GTK_WIDGET (row));
}

static void
list_recent (HsWelcomePage *self)
{
  g_autoptr (GPtrArray) paths = hs_recent_list (MOST_RECENT);
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->recent_list, 0)) != NULL)
    gtk_list_box_remove (self->recent_list, GTK_WIDGET (row));
  for (guint i = 0; i < paths->len; i++)
    add_recent_row (self, paths->pdata[i]);
  gtk_widget_set_visible (self->recent_group, paths->len > 0);
}

static void
copy_cb (GtkWidget *button, const char *command)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (button), command);
  hs_toast (button, "%s", _ ("Copied to clipboard"));
}

static void
add_command_row (HsWelcomePage *self, const char *runtime, const char *command)
{
  AdwActionRow *row = new_row (runtime, command);
  /* Translators: %s is Java, Android or .NET. */
  g_autofree char *label = g_strdup_printf (_ ("Copy the Command for %s"), runtime);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "edit-copy-symbolic", "has-frame",
                                    false, "valign", GTK_ALIGN_CENTER, "tooltip-text", label, NULL);

  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
  g_signal_connect (button, "clicked", G_CALLBACK (copy_cb), (void *) command);
  gtk_widget_add_css_class (GTK_WIDGET (row), "command");
  gtk_widget_set_focusable (GTK_WIDGET (row), false);
  adw_action_row_add_suffix (row, button);
  adw_preferences_group_add (self->command_group, GTK_WIDGET (row));
}

static void
hs_welcome_page_class_init (HsWelcomePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/example/HeapSizer/hs-welcome-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsWelcomePage, recent_group);
  gtk_widget_class_bind_template_child (widget_class, HsWelcomePage, recent_list);
  gtk_widget_class_bind_template_child (widget_class, HsWelcomePage, command_group);
}

static void
hs_welcome_page_init (HsWelcomePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  add_command_row (self, "Java", "jcmd PID GC.heap_dump \"$PWD/app.hprof\"");
  add_command_row (self, "Android", "adb shell am dumpheap -g PACKAGE /data/local/tmp/app.hprof");
  add_command_row (self, ".NET", "dotnet-dump collect --process-id PID");
  list_recent (self);
  g_signal_connect_object (gtk_recent_manager_get_default (), "changed", G_CALLBACK (list_recent),
                           self, G_CONNECT_SWAPPED);
}
