/* The "win." actions. docs/window.md lists them. */

#include "base/hs-data-files.h"
#include "ui/hs-dialogs.h"
#include "ui/hs-file-chooser.h"
#include "ui/hs-shape-dialog.h"
#include "ui/hs-window-private.h"
#include "ui/what-if/hs-what-if-window.h"

#include <glib/gi18n.h>

static HsOpenOptions
get_options (HsWindow *self)
{
  return hs_session_get_dump (self->session)->options;
}

/* A dump's neighbours are the likeliest choices. */
static const char *
get_path (HsWindow *self)
{
  return self->session != NULL ? hs_session_get_dump (self->session)->path : NULL;
}

static void
dump_chosen (GtkWidget *window, const char *path)
{
  hs_window_open (HS_WINDOW (window), path);
}

static void
open_action (HsWindow *self)
{
  hs_choose_file (GTK_WIDGET (self), _ ("Open a Heap Dump"), get_path (self), dump_chosen);
}

static void
open_path_action (HsWindow *self, GVariant *path)
{
  hs_window_open (self, g_variant_get_bytestring (path));
}

static void
open_sample_action (HsWindow *self)
{
  g_autofree char *path = hs_sample_dump_get_path ();

  hs_window_open (self, path);
}

static void
cancel_action (HsWindow *self)
{
  if (hs_window_is_loading (self))
    hs_window_cancel_load (self);
  else
    hs_session_stop_analysis (self->session);
}

static void
analyse_action (HsWindow *self)
{
  hs_session_start_analysis (self->session);
}

static void
reload_action (HsWindow *self)
{
  const HsOpenOptions options = get_options (self);

  hs_window_reopen (self, &options);
}

static void
choose_dump_action (HsWindow *self, GVariant *index)
{
  HsOpenOptions options = get_options (self);

  options.dump_index = g_variant_get_uint32 (index);
  hs_window_reopen (self, &options);
}

static void
mapping_chosen (GtkWidget *window, const char *path)
{
  HsOpenOptions options = get_options (HS_WINDOW (window));

  options.mapping_path = path;
  hs_window_reopen (HS_WINDOW (window), &options);
}

static void
apply_mapping_action (HsWindow *self)
{
  hs_choose_file (GTK_WIDGET (self), _ ("Choose an R8 or ProGuard Mapping File"), get_path (self),
                  mapping_chosen);
}

static void
remove_mapping_action (HsWindow *self)
{
  mapping_chosen (GTK_WIDGET (self), NULL);
}

static void
assemblies_chosen (GtkWidget *window, const char *path)
{
  HsOpenOptions options = get_options (HS_WINDOW (window));

  options.assembly_path = path;
  hs_window_reopen (HS_WINDOW (window), &options);
}

static void
locate_assemblies_action (HsWindow *self)
{
  hs_choose_folder (GTK_WIDGET (self), _ ("Choose the Folder of the Program’s Assemblies"),
                    get_path (self), assemblies_chosen);
}

static void
shape_chosen_cb (HsWindow *self, const char *response, HsShapeDialog *dialog)
{
  HsOpenOptions options = get_options (self);

  options.shape = hs_shape_dialog_get_shape (dialog);
  hs_window_reopen (self, &options);
}

static void
override_shape_action (HsWindow *self)
{
  GtkWindow *dialog = hs_shape_dialog_new (GTK_WINDOW (self), self->session);

  g_signal_connect_object (dialog, "response::apply", G_CALLBACK (shape_chosen_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

static void
show_warnings_action (HsWindow *self)
{
  const HsHeap *heap = hs_session_get_heap (self->session);
  const char *heading = heap->complete ? _ ("About This Dump") : _ ("This Dump Is Incomplete");

  if (heap->warnings->len == 0)
    hs_show_message (GTK_WIDGET (self), heading, _ ("There are no warnings."));
  else
    hs_show_message_list (GTK_WIDGET (self), heading, heap->warnings);
}

static void
baseline_chosen (GtkWidget *window, const char *path)
{
  hs_session_set_baseline (HS_WINDOW (window)->session, path);
  hs_dump_view_show_page (HS_WINDOW (window)->dump_view, "compare");
}

static void
compare_action (HsWindow *self)
{
  hs_choose_file (GTK_WIDGET (self), _ ("Choose a Baseline Dump"), get_path (self),
                  baseline_chosen);
}

static void
what_if_action (HsWindow *self)
{
  hs_what_if_window_present (self->session, GTK_WIDGET (self->dump_view));
}

static void
page_action (HsWindow *self, GVariant *name)
{
  hs_dump_view_show_page (self->dump_view, g_variant_get_string (name, NULL));
}

static void
search_action (HsWindow *self)
{
  hs_dump_view_show_page (self->dump_view, "search");
}

static void
find_action (HsWindow *self)
{
  HsPage *page = hs_dump_view_get_table_page (self->dump_view);

  if (page == NULL || !hs_page_find (page))
    search_action (self);
}

static void
back_action (HsWindow *self)
{
  hs_session_go_back (self->session);
}

static void
forward_action (HsWindow *self)
{
  hs_session_go_forward (self->session);
}

static void
show_in_dominators_action (HsWindow *self)
{
  hs_session_show_in_dominators (self->session, hs_session_get_selection (self->session).object);
}

static void
switch_pane_action (HsWindow *self)
{
  hs_dump_view_switch_pane (self->dump_view);
}

static void
export_action (HsWindow *self)
{
  hs_dump_view_export_diagram (self->dump_view);
}

static void
export_table_action (HsWindow *self)
{
  hs_tree_view_export (hs_page_get_view (hs_dump_view_get_table_page (self->dump_view)),
                       hs_dump_view_get_page_kind (self->dump_view)->name);
}

/* What must hold for an action to be enabled. */
typedef enum
{
  ALWAYS = 0,
  SHOWS_DUMP = 1 << 0,
  IS_WORKING = 1 << 1,
  LACKS_ANALYSIS = 1 << 2,
  HAS_SHAPE = 1 << 3,
  TAKES_MAPPING = 1 << 4,
  HAS_MAPPING = 1 << 5,
  TAKES_ASSEMBLIES = 1 << 6,
  CAN_GO_BACK = 1 << 7,
  CAN_GO_FORWARD = 1 << 8,
  HAS_OBJECT = 1 << 9,
  SHOWS_TABLE = 1 << 10,
  HAS_WHAT_IFS = 1 << 11,
} Condition;

static const struct
{
  const char *name;
  GCallback activate;
  Condition needs;
  const char *parameter_type;
  const char *state;
} actions[] = {
  { .name = "open", .activate = G_CALLBACK (open_action) },
  { .name = "open-path", .activate = G_CALLBACK (open_path_action), .parameter_type = "ay" },
  { .name = "open-sample", .activate = G_CALLBACK (open_sample_action) },
  { .name = "cancel", .activate = G_CALLBACK (cancel_action), .needs = IS_WORKING },
  { .name = "analyse", .activate = G_CALLBACK (analyse_action), .needs = LACKS_ANALYSIS },
  { .name = "reload", .activate = G_CALLBACK (reload_action), .needs = SHOWS_DUMP },
  { .name = "choose-dump",
    .activate = G_CALLBACK (choose_dump_action),
    .needs = SHOWS_DUMP,
    .parameter_type = "u",
    .state = "uint32 0" },
  { .name = "apply-mapping",
    .activate = G_CALLBACK (apply_mapping_action),
    .needs = TAKES_MAPPING },
  { .name = "remove-mapping",
    .activate = G_CALLBACK (remove_mapping_action),
    .needs = HAS_MAPPING },
  { .name = "locate-assemblies",
    .activate = G_CALLBACK (locate_assemblies_action),
    .needs = TAKES_ASSEMBLIES },
  { .name = "override-shape", .activate = G_CALLBACK (override_shape_action), .needs = HAS_SHAPE },
  { .name = "show-warnings", .activate = G_CALLBACK (show_warnings_action), .needs = SHOWS_DUMP },
  { .name = "compare", .activate = G_CALLBACK (compare_action), .needs = SHOWS_DUMP },
  { .name = "what-if", .activate = G_CALLBACK (what_if_action), .needs = HAS_WHAT_IFS },
  { .name = "page",
    .activate = G_CALLBACK (page_action),
    .needs = SHOWS_DUMP,
    .parameter_type = "s",
    .state = "''" },
  { .name = "search", .activate = G_CALLBACK (search_action), .needs = SHOWS_DUMP },
  { .name = "find", .activate = G_CALLBACK (find_action), .needs = SHOWS_DUMP },
  { .name = "back", .activate = G_CALLBACK (back_action), .needs = CAN_GO_BACK },
  { .name = "forward", .activate = G_CALLBACK (forward_action), .needs = CAN_GO_FORWARD },
  { .name = "show-in-dominators",
    .activate = G_CALLBACK (show_in_dominators_action),
    .needs = HAS_OBJECT },
  { .name = "switch-pane", .activate = G_CALLBACK (switch_pane_action), .needs = SHOWS_DUMP },
  { .name = "export", .activate = G_CALLBACK (export_action), .needs = SHOWS_DUMP },
  { .name = "export-table", .activate = G_CALLBACK (export_table_action), .needs = SHOWS_TABLE },
};

static unsigned
conditions_of_dump (HsWindow *self)
{
  HsSession *session = self->session;
  const HsHeap *heap = hs_session_get_heap (session);
  const HsSelection selection = hs_session_get_selection (session);
  const bool is_analysing = hs_session_get_analysis_progress (session) != NULL;

  return SHOWS_DUMP | (is_analysing ? IS_WORKING : 0) |
         (!is_analysing && hs_session_get_analysis (session) == NULL ? LACKS_ANALYSIS : 0) |
         (hs_heap_shape (heap)->header_size != 0 ? HAS_SHAPE : 0) |
         (hs_what_if_is_available (session) ? HAS_WHAT_IFS : 0) |
         (heap->accepts & HS_ACCEPTS_MAPPING ? TAKES_MAPPING : 0) |
         (heap->accepts & HS_ACCEPTS_ASSEMBLIES ? TAKES_ASSEMBLIES : 0) |
         (get_options (self).mapping_path != NULL ? HAS_MAPPING : 0) |
         (hs_session_can_go_back (session) ? CAN_GO_BACK : 0) |
         (hs_session_can_go_forward (session) ? CAN_GO_FORWARD : 0) |
         (selection.object != HS_NO_OBJECT && selection.dump == hs_session_get_dump (session)
              ? HAS_OBJECT
              : 0) |
         (hs_dump_view_get_table_page (self->dump_view) != NULL ? SHOWS_TABLE : 0);
}

static GSimpleAction *
find_window_action (HsWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

void
hs_window_update_actions (HsWindow *self)
{
  const unsigned met = hs_window_is_loading (self) ? IS_WORKING
                       : self->session != NULL     ? conditions_of_dump (self)
                                                   : ALWAYS;

  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    g_simple_action_set_enabled (find_window_action (self, actions[i].name),
                                 (actions[i].needs & ~met) == 0);
  if (self->session != NULL)
    g_simple_action_set_state (find_window_action (self, "choose-dump"),
                               g_variant_new_uint32 (get_options (self).dump_index));
}

void
hs_window_add_actions (HsWindow *self)
{
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      const GActionEntry entry = { .name = actions[i].name,
                                   .parameter_type = actions[i].parameter_type,
                                   .state = actions[i].state };

      g_action_map_add_action_entries (G_ACTION_MAP (self), &entry, 1, self);
      g_signal_connect_swapped (find_window_action (self, entry.name), "activate",
                                actions[i].activate, self);
    }
}
