#include "ui/lists/hs-selection-actions.h"

#include "base/hs-units.h"
#include "session/hs-row-batch.h"
#include "views/hs-views.h"
#include "views/hs-whole-value.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

#define MAX_COPIED_CHARS 16000000
#define MAX_COPIED_STEPS 10000

struct _HsSelectionActions
{
  GSimpleActionGroup parent_instance;

  GtkWidget *owner;
  const char *prefix;
  HsSession *session;
  HsJob job;

  HsSelection target;
  char *name;
  char *value;
};

G_DEFINE_FINAL_TYPE (HsSelectionActions, hs_selection_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static HsHeap *
get_heap (HsSelectionActions *self)
{
  return self->target.dump->heap;
}

static void
copy (HsSelectionActions *self, const char *text)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (self->owner), text);
}

static void
copy_name (HsSelectionActions *self)
{
  copy (self,
        self->name != NULL ? self->name : hs_heap_type (get_heap (self), self->target.type)->name);
}

static void
copy_address (HsSelectionActions *self)
{
  g_autofree char *address =
      hs_format_address (hs_object_address (get_heap (self), self->target.object));

  copy (self, address);
}

typedef struct
{
  HsKept *kept;
  HsHeap *heap;
  HsObject object;
  char *text;
  bool is_cut;
} ValueRequest;

static bool
write_value (void *data, HsProgress *progress, GError **error)
{
  ValueRequest *request = data;

  request->text = HS_KEEP (request,
                           hs_whole_value (request->heap, request->object, MAX_COPIED_CHARS,
                                           &request->is_cut, progress, error),
                           g_free);
  return request->text != NULL;
}

static void
value_written (void *owner, void *data, const GError *error)
{
  HsSelectionActions *self = owner;
  const ValueRequest *request = data;

  if (error == NULL)
    copy (self, request->text);
  if (error != NULL || request->is_cut)
    hs_toast (self->owner, "%s",
              error != NULL ? error->message
                            : _ ("The value is too long, so only its start was copied"));
}

void
hs_selection_actions_copy_value_of (HsSelectionActions *self, HsObject object)
{
  ValueRequest *request = g_new0 (ValueRequest, 1);

  request->heap = HS_KEEP (request, hs_heap_ref (get_heap (self)), hs_heap_unref);
  request->object = object;
  hs_job_start (&self->job, write_value, value_written, request, self);
}

static void
copy_value (HsSelectionActions *self)
{
  if (self->target.object != HS_NO_OBJECT)
    hs_selection_actions_copy_value_of (self, self->target.object);
  else
    copy (self, self->value);
}

static void
path_read (void *owner, HsRowBatch *steps, const GError *error)
{
  HsSelectionActions *self = owner;
  g_autoptr (GString) text = g_string_new (NULL);

  hs_toast (self->owner, "%s", error != NULL ? error->message : _ ("Path copied"));
  if (error != NULL)
    return;
  for (guint i = 0; i < steps->rows->len; i++)
    {
      const HsRow *row = steps->rows->pdata[i];

      g_string_append_printf (text, "%s → %s\n", row->holder, row->title);
    }
  g_string_append (text, steps->view->length > steps->rows->len ? "…\n" : "");
  copy (self, text->str);
}

static void
copy_path (HsSelectionActions *self)
{
  g_autoptr (HsViewParams) params = hs_view_params_new (&hs_path_view, self->target);

  params->is_folded = true;
  hs_job_read_list (&self->job, &(HsListPage){ .params = params, .n_rows = MAX_COPIED_STEPS },
                    path_read, self);
}

static void
show_in_classes (HsSelectionActions *self)
{
  hs_session_show_in_classes (self->session, self->target.type);
}

static void
show_in_tree (HsSelectionActions *self)
{
  if (self->target.object != HS_NO_OBJECT)
    hs_session_show_in_dominators (self->session, self->target.object);
  else
    show_in_classes (self);
}

/* What must hold for an action to be enabled. */
typedef enum
{
  IS_OBJECT = 1 << 0,
  IS_ON_PAGES = 1 << 1, /* They show the session's main dump. */
  HAS_NAME = 1 << 2,
  HAS_VALUE = 1 << 3,
  IS_ANALYSED = 1 << 4,
} Condition;

static const struct
{
  const char *name;
  void (*activate) (HsSelectionActions *self);
  Condition needs;
  const char *label; /* NULL if it is in no menu. */
} actions[] = {
  { .name = "show-in-tree", .activate = show_in_tree, .needs = IS_ON_PAGES },
  { .name = "show-in-dominators",
    .activate = show_in_tree,
    .needs = IS_ON_PAGES | IS_OBJECT,
    .label = N_ ("Show in _Dominator Tree") },
  { .name = "show-in-classes",
    .activate = show_in_classes,
    .needs = IS_ON_PAGES,
    .label = N_ ("Show in _Class Tree") },
  { .name = "copy-name", .activate = copy_name, .needs = HAS_NAME, .label = N_ ("Copy _Name") },
  { .name = "copy-address",
    .activate = copy_address,
    .needs = IS_OBJECT,
    .label = N_ ("Copy _Address") },
  { .name = "copy-value", .activate = copy_value, .needs = HAS_VALUE, .label = N_ ("Copy _Value") },
  { .name = "copy-path",
    .activate = copy_path,
    .needs = IS_OBJECT | IS_ANALYSED,
    .label = N_ ("Copy _Path to Root") },
};

static void
update_actions (HsSelectionActions *self)
{
  const HsSelection target = self->target;
  unsigned met = (self->name != NULL ? HAS_NAME : 0) | (self->value != NULL ? HAS_VALUE : 0);

  if (target.type != HS_NO_TYPE)
    met |= HAS_NAME | (target.object != HS_NO_OBJECT ? IS_OBJECT | HAS_VALUE : 0) |
           (target.dump == hs_session_get_dump (self->session) ? IS_ON_PAGES : 0) |
           (hs_dump_get_analysis (target.dump) != NULL ? IS_ANALYSED : 0);
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), actions[i].name)),
        (actions[i].needs & ~met) == 0);
}

void
hs_selection_actions_set (HsSelectionActions *self, HsSelection target, const char *name,
                          const char *value)
{
  if (target.dump != self->target.dump)
    {
      hs_free_later (self->target.dump, (GDestroyNotify) hs_dump_unref);
      if (target.dump != NULL)
        hs_dump_ref (target.dump);
    }
  g_free (self->name);
  g_free (self->value);
  self->target = target;
  self->name = g_strdup (name);
  self->value = g_strdup (value);
  update_actions (self);
}

static void
prepend_section (HsSelectionActions *self, GMenu *menu, const char *verb)
{
  g_autoptr (GMenu) section = g_menu_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      if (actions[i].label == NULL || !g_str_has_prefix (actions[i].name, verb))
        continue;

      g_autofree char *action = g_strconcat (self->prefix, ".", actions[i].name, NULL);
      g_autoptr (GMenuItem) item = g_menu_item_new (_ (actions[i].label), action);
      g_menu_item_set_attribute (item, "hidden-when", "s", "action-disabled");
      g_menu_append_item (section, item);
    }
  g_menu_prepend_section (menu, NULL, G_MENU_MODEL (section));
}

void
hs_selection_actions_prepend_to_menu (HsSelectionActions *self, GMenu *menu)
{
  prepend_section (self, menu, "copy");
  prepend_section (self, menu, "show");
}

void
hs_selection_actions_free (HsSelectionActions *self)
{
  hs_job_cancel (&self->job);
  gtk_widget_insert_action_group (self->owner, self->prefix, NULL);
  g_object_unref (self);
}

static void
hs_selection_actions_finalize (GObject *object)
{
  HsSelectionActions *self = HS_SELECTION_ACTIONS (object);

  hs_clear_later (&self->target.dump, hs_dump_unref);
  g_object_unref (self->session);
  g_free (self->name);
  g_free (self->value);
  G_OBJECT_CLASS (hs_selection_actions_parent_class)->finalize (object);
}

static void
hs_selection_actions_class_init (HsSelectionActionsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_selection_actions_finalize;
}

static void
hs_selection_actions_init (HsSelectionActions *self)
{
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new (actions[i].name, NULL);

      g_signal_connect_swapped (action, "activate", G_CALLBACK (actions[i].activate), self);
      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    }
}

HsSelectionActions *
hs_selection_actions_new (GtkWidget *owner, const char *prefix, HsSession *session)
{
  HsSelectionActions *self = g_object_new (HS_TYPE_SELECTION_ACTIONS, NULL);

  self->owner = owner;
  self->prefix = prefix;
  self->session = g_object_ref (session);
  hs_selection_actions_set (self, HS_NO_SELECTION, NULL, NULL);
  g_signal_connect_object (session, "analysis-ready", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  gtk_widget_insert_action_group (owner, prefix, G_ACTION_GROUP (self));
  return self;
}
