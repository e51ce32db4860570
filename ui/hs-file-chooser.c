#include "ui/hs-file-chooser.h"

#include "views/hs-dump.h"

#include <glib/gi18n.h>

#define CHOICE_KEY "hs-file-choice"

typedef struct
{
  GtkFileChooserNative *chooser;
  HsFileChosenFunc chosen;
} Choice;

static void
free_choice (void *data)
{
  Choice *choice = data;

  gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (choice->chooser));
  g_object_unref (choice->chooser);
  g_free (choice);
}

static void
response_cb (GtkWidget *owner, int response, GtkFileChooser *chooser)
{
  Choice *choice = g_object_steal_data (G_OBJECT (owner), CHOICE_KEY);
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  /* Without a path, the address makes for a message that names the file. */
  g_autofree char *path = file == NULL                      ? NULL
                          : g_file_peek_path (file) != NULL ? g_file_get_path (file)
                                                            : g_file_get_uri (file);
  const HsFileChosenFunc chosen = choice->chosen;

  free_choice (choice);
  if (path != NULL)
    chosen (owner, path);
}

static GtkFileChooser *
new_chooser (GtkWidget *owner, const char *title, GtkFileChooserAction action, const char *accept,
             HsFileChosenFunc chosen)
{
  Choice *choice = g_new (Choice, 1);

  choice->chosen = chosen;
  choice->chooser = gtk_file_chooser_native_new (title, GTK_WINDOW (gtk_widget_get_root (owner)),
                                                 action, accept, NULL);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (choice->chooser), true);
  g_signal_connect_object (choice->chooser, "response", G_CALLBACK (response_cb), owner,
                           G_CONNECT_SWAPPED);
  g_object_set_data_full (G_OBJECT (owner), CHOICE_KEY, choice, free_choice);
  return GTK_FILE_CHOOSER (choice->chooser);
}

static void
show_beside (GtkFileChooser *chooser, const char *beside)
{
  /* Standard input and pipes are in no folder of the user's. */
  if (beside != NULL && !hs_path_is_stream (beside))
    {
      g_autoptr (GFile) file = g_file_new_for_path (beside);
      g_autoptr (GFile) folder = g_file_get_parent (file);

      gtk_file_chooser_set_current_folder (chooser, folder, NULL);
    }
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
hs_choose_file (GtkWidget *owner, const char *title, const char *beside, HsFileChosenFunc chosen)
{
  show_beside (new_chooser (owner, title, GTK_FILE_CHOOSER_ACTION_OPEN, _ ("_Open"), chosen),
               beside);
}

void
hs_choose_folder (GtkWidget *owner, const char *title, const char *beside, HsFileChosenFunc chosen)
{
  show_beside (
      new_chooser (owner, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _ ("_Select"), chosen),
      beside);
}

void
hs_choose_destination (GtkWidget *owner, const char *title, const char *suggested_name,
                       HsFileChosenFunc chosen)
{
  GtkFileChooser *chooser =
      new_chooser (owner, title, GTK_FILE_CHOOSER_ACTION_SAVE, _ ("_Export"), chosen);

  gtk_file_chooser_set_current_name (chooser, suggested_name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}
