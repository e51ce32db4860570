#include "ui/tree/hs-slot-list.h"

#define ROWS_WITH_WIDGETS 210
#define ROWS_PER_STEP 14

struct _HsSlotList
{
  GObject parent_instance;

  GHashTable *items; /* By position; made when asked for. */
  guint length;
  guint wanted;
  guint grow_id;
};

static guint grown_signal;

static GType
get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
get_n_items (GListModel *model)
{
  return HS_SLOT_LIST (model)->length;
}

static void *
get_item (GListModel *model, guint position)
{
  HsSlotList *self = HS_SLOT_LIST (model);
  GObject *item = g_hash_table_lookup (self->items, GUINT_TO_POINTER (position));

  if (position >= self->length)
    return NULL;
  if (item == NULL)
    {
      item = g_object_new (G_TYPE_OBJECT, NULL);
      g_hash_table_insert (self->items, GUINT_TO_POINTER (position), item);
    }
  return g_object_ref (item);
}

static void
list_model_init (GListModelInterface *iface)
{
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (HsSlotList, hs_slot_list, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

static void take_step (HsSlotList *self);

static void
grow_cb (void *data)
{
  HsSlotList *self = data;

  self->grow_id = 0;
  take_step (self);
}

static void
take_step (HsSlotList *self)
{
  const guint before = self->length;
  const guint limit = before < ROWS_WITH_WIDGETS ? before + ROWS_PER_STEP : G_MAXUINT;
  const guint after = MIN (self->wanted, limit);
  const guint common = MIN (before, after);

  self->length = after;
  if (after != before)
    g_list_model_items_changed (G_LIST_MODEL (self), common, before - common, after - common);
  if (after < self->wanted)
    self->grow_id = g_idle_add_once (grow_cb, self);
  else
    g_signal_emit (self, grown_signal, 0);
}

void
hs_slot_list_set_length (HsSlotList *self, guint length)
{
  g_clear_handle_id (&self->grow_id, g_source_remove);
  self->wanted = length;
  take_step (self);
}

bool
hs_slot_list_is_growing (HsSlotList *self)
{
  return self->length < self->wanted;
}

static void
hs_slot_list_finalize (GObject *object)
{
  HsSlotList *self = HS_SLOT_LIST (object);

  g_clear_handle_id (&self->grow_id, g_source_remove);
  g_hash_table_unref (self->items);

  G_OBJECT_CLASS (hs_slot_list_parent_class)->finalize (object);
}

static void
hs_slot_list_class_init (HsSlotListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = hs_slot_list_finalize;

  grown_signal = g_signal_new ("grown", HS_TYPE_SLOT_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
hs_slot_list_init (HsSlotList *self)
{
  self->items = g_hash_table_new_full (NULL, NULL, NULL, g_object_unref);
}

HsSlotList *
hs_slot_list_new (void)
{
  return g_object_new (HS_TYPE_SLOT_LIST, NULL);
}
