#include "ui/listing/hs-subject.h"

#include "base/hs-units.h"
#include "ui/hs-job.h"
#include "ui/listing/hs-listing.h"
#include "views/hs-whole-value.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

#define MAX_COPIED_CHARS 16000000
#define MAX_COPIED_STEPS 10000

struct _HsSubject
{
  GSimpleActionGroup parent_instance;

  GtkWidget *owner;
  const char *prefix;
  HsDocument *document;
  HsJob job;

  HsSelection target;
  char *name;
  char *value;
};

G_DEFINE_FINAL_TYPE (HsSubject, hs_subject, G_TYPE_SIMPLE_ACTION_GROUP)

typedef struct
{
  HsListing *path;
  GString *text;
} PathRequest;

static HsHeap *
get_heap (HsSubject *self)
{
  return hs_document_get_heap (self->document);
}

static void
copy (HsSubject *self, const char *text)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (self->owner), text);
}

static void
copy_name (HsSubject *self)
{
  copy (self,
        self->name != NULL ? self->name : hs_heap_type (get_heap (self), self->target.type)->name);
}

static void
copy_address (HsSubject *self)
{
  g_autofree char *address =
      hs_format_address (hs_object_address (get_heap (self), self->target.object));

  copy (self, address);
}

typedef struct
{
  HsHeap *heap;
  HsObject object;
  char *text;
  bool is_cut;
} ValueRequest;

static bool
write_value (void *data, HsProgress *progress, GError **error)
{
  ValueRequest *request = data;

  request->text = hs_whole_value (request->heap, request->object, MAX_COPIED_CHARS,
                                  &request->is_cut, progress, error);
  return request->text != NULL;
}

static void
value_written (void *owner, void *data, const GError *error)
{
  HsSubject *self = owner;
  const ValueRequest *request = data;

  if (error == NULL)
    copy (self, request->text);
  if (error != NULL || request->is_cut)
    hs_toast (self->owner, "%s",
              error != NULL ? error->message
                            : _ ("The value is too long, so only its start was copied"));
}

static void
free_value_request (void *data)
{
  ValueRequest *request = data;

  hs_heap_unref (request->heap);
  g_free (request->text);
  g_free (request);
}

void
hs_subject_copy_value_of (HsSubject *self, HsObject object)
{
  static const HsJobFuncs funcs = { write_value, value_written, free_value_request };
  const ValueRequest request = { .heap = hs_heap_ref (get_heap (self)), .object = object };

  hs_job_start (&self->job, &funcs, g_memdup2 (&request, sizeof request), self);
}

static void
copy_value (HsSubject *self)
{
  if (self->target.object != HS_NO_OBJECT)
    hs_subject_copy_value_of (self, self->target.object);
  else
    copy (self, self->value);
}

static bool
write_path (void *data, HsProgress *progress, GError **error)
{
  PathRequest *request = data;
  g_autoptr (GArray) rows = hs_listing_read (request->path, 0, MAX_COPIED_STEPS, progress, error);

  if (rows == NULL)
    return false;
  for (guint i = 0; i < rows->len; i++)
    {
      const HsListingRow *row = &g_array_index (rows, HsListingRow, i);

      g_string_append_printf (request->text, "%s → %s\n", row->caption, row->text);
    }
  if (request->path->n_rows > rows->len)
    g_string_append (request->text, "…\n");
  return true;
}

static void
path_written (void *owner, void *request, const GError *error)
{
  HsSubject *self = owner;

  if (error == NULL)
    copy (self, ((const PathRequest *) request)->text->str);
  hs_toast (self->owner, "%s", error != NULL ? error->message : _ ("Path copied"));
}

static void
free_path_request (void *data)
{
  PathRequest *request = data;

  hs_listing_unref (request->path);
  g_string_free (request->text, true);
  g_free (request);
}

static void
copy_path (HsSubject *self)
{
  static const HsJobFuncs funcs = { write_path, path_written, free_path_request };
  PathRequest *request = g_new (PathRequest, 1);

  request->path = hs_listing_new (&hs_listing_folded_path, get_heap (self),
                                  hs_document_get_analysis (self->document), self->target);
  request->text = g_string_new (NULL);
  hs_job_start (&self->job, &funcs, request, self);
}

static void
show_in_classes (HsSubject *self)
{
  hs_document_show_in_classes (self->document, self->target.type);
}

static void
show_in_tree (HsSubject *self)
{
  if (self->target.object != HS_NO_OBJECT)
    hs_document_show_in_dominators (self->document, self->target.object);
  else
    show_in_classes (self);
}

/* What must hold for an action to be enabled. */
typedef enum
{
  HAS_TYPE = 1 << 0,
  IS_OBJECT = 1 << 1,
  HAS_NAME = 1 << 2,
  HAS_VALUE = 1 << 3,
  HAS_PATH = 1 << 4,
} Condition;

static const struct
{
  const char *name;
  void (*activate) (HsSubject *self);
  Condition condition;
  const char *label; /* NULL if it is in no menu. */
} actions[] = {
  { "show-in-tree", show_in_tree, HAS_TYPE, NULL },
  { "show-in-dominators", show_in_tree, IS_OBJECT, N_ ("Show in _Dominator Tree") },
  { "show-in-classes", show_in_classes, HAS_TYPE, N_ ("Show in _Class Tree") },
  { "copy-name", copy_name, HAS_NAME, N_ ("Copy _Name") },
  { "copy-address", copy_address, IS_OBJECT, N_ ("Copy _Address") },
  { "copy-value", copy_value, HAS_VALUE, N_ ("Copy _Value") },
  { "copy-path", copy_path, HAS_PATH, N_ ("Copy _Path to Root") },
};

static void
update_actions (HsSubject *self)
{
  const bool is_analysed = hs_document_get_analysis (self->document) != NULL;
  unsigned met = (self->name != NULL ? HAS_NAME : 0) | (self->value != NULL ? HAS_VALUE : 0);

  if (self->target.type != HS_NO_TYPE)
    met |= HAS_TYPE | HAS_NAME;
  if (self->target.object != HS_NO_OBJECT)
    met |= IS_OBJECT | HAS_VALUE | (is_analysed ? HAS_PATH : 0);
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), actions[i].name)),
        (met & actions[i].condition) != 0);
}

void
hs_subject_set (HsSubject *self, HsSelection target, const char *name, const char *value)
{
  g_free (self->name);
  g_free (self->value);
  self->target = target;
  self->name = g_strdup (name);
  self->value = g_strdup (value);
  update_actions (self);
}

static void
prepend_section (HsSubject *self, GMenu *menu, const char *verb)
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
hs_subject_prepend_to_menu (HsSubject *self, GMenu *menu)
{
  prepend_section (self, menu, "copy");
  prepend_section (self, menu, "show");
}

void
hs_subject_free (HsSubject *self)
{
  hs_job_cancel (&self->job);
  gtk_widget_insert_action_group (self->owner, self->prefix, NULL);
  g_object_unref (self);
}

static void
hs_subject_finalize (GObject *object)
{
  HsSubject *self = HS_SUBJECT (object);

  g_object_unref (self->document);
  g_free (self->name);
  g_free (self->value);
  G_OBJECT_CLASS (hs_subject_parent_class)->finalize (object);
}

static void
hs_subject_class_init (HsSubjectClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_subject_finalize;
}

static void
hs_subject_init (HsSubject *self)
{
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new (actions[i].name, NULL);

      g_signal_connect_swapped (action, "activate", G_CALLBACK (actions[i].activate), self);
      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    }
}

HsSubject *
hs_subject_new (GtkWidget *owner, const char *prefix, HsDocument *document)
{
  HsSubject *self = g_object_new (HS_TYPE_SUBJECT, NULL);

  self->owner = owner;
  self->prefix = prefix;
  self->document = g_object_ref (document);
  hs_subject_set (self, HS_NO_SELECTION, NULL, NULL);
  g_signal_connect_object (document, "analysis-ready", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  gtk_widget_insert_action_group (owner, prefix, G_ACTION_GROUP (self));
  return self;
}
