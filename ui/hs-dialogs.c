#include "ui/hs-dialogs.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define TALLEST_TEXT 320

/* Selectable, because a message may hold a command to run. */
static void
show_text (GtkWidget *parent, const char *heading, const char *text, GtkJustification justify)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GtkWidget *dialog =
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), heading, NULL);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", valid, "selectable", true, "can-focus", false, "wrap",
                    true, "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify", justify, "width-chars", 44,
                    "max-width-chars", 44, NULL);
  GtkWidget *scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy", GTK_POLICY_NEVER,
                    "propagate-natural-height", true, "max-content-height", TALLEST_TEXT, NULL);

  adw_message_dialog_set_extra_child (ADW_MESSAGE_DIALOG (dialog), scroller);
  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_accessible_update_property (GTK_ACCESSIBLE (dialog), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  valid, -1);
  gtk_window_set_destroy_with_parent (GTK_WINDOW (dialog), true);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
hs_show_message (GtkWidget *parent, const char *heading, const char *text)
{
  show_text (parent, heading, text, GTK_JUSTIFY_CENTER);
}

void
hs_show_message_list (GtkWidget *parent, const char *heading, const GPtrArray *sentences)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < sentences->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "\n\n" : "", (const char *) sentences->pdata[i]);
  show_text (parent, heading, text->str, GTK_JUSTIFY_LEFT);
}
