#include "ui/pages/hs-dominators-page.h"

#include "heap/hs-describe.h"
#include "ui/hs-settings.h"
#include "views/hs-views.h"

#include <glib/gi18n.h>

/* When an object is too deep to unfold to, the tree starts this many levels above it. */
#define LEVELS_OF_CONTEXT 6

struct _HsDominatorsPage
{
  HsPage parent_instance;

  GtkWidget *controls;
  GtkWidget *top_button;
  GtkLabel *caption;

  GSimpleActionGroup *actions;
  HsObject top;
  HsObject awaited; /* To be revealed once the analysis arrives. */
};

G_DEFINE_FINAL_TYPE (HsDominatorsPage, hs_dominators_page, HS_TYPE_PAGE)

static HsAnalysis *
get_analysis (HsDominatorsPage *self)
{
  return hs_session_get_analysis (hs_page_get_session (HS_PAGE (self)));
}

static void
show_top_in_caption (HsDominatorsPage *self, const HsHeap *heap)
{
  const bool is_whole = self->top == HS_NODE_TOP;
  g_autofree char *top = is_whole ? NULL : hs_describe_object (heap, self->top);
  g_autofree char *text = is_whole ? g_strdup (_ ("Each row keeps those under it alive"))
                                   /* Translators: %s is an object, such as “Order 0x7c04”. */
                                   : g_strdup_printf (_ ("Deep in the tree, under %s"), top);

  gtk_label_set_text (self->caption, text);
  gtk_widget_set_visible (self->top_button, !is_whole);
}

static bool
hs_dominators_page_adjust (HsPage *page, HsViewParams *params)
{
  HsDominatorsPage *self = HS_DOMINATORS_PAGE (page);
  g_autoptr (GVariant) grouped =
      g_action_group_get_action_state (G_ACTION_GROUP (self->actions), "group-dominators");

  params->target = hs_selection_of_object (params->target.dump, self->top);
  params->by_class = g_variant_get_boolean (grouped);
  show_top_in_caption (self, params->target.dump->heap);
  return true;
}

static HsObject
ancestor_of (const HsAnalysis *analysis, HsObject node)
{
  for (unsigned i = 0; i < LEVELS_OF_CONTEXT && hs_node_is_object (node); i++)
    node = hs_analysis_dominator (analysis, node);
  return hs_node_is_object (node) ? node : HS_NODE_TOP;
}

static void
set_top (HsDominatorsPage *self, HsObject top)
{
  if (top == self->top)
    return;
  self->top = top;
  hs_page_refresh (HS_PAGE (self));
}

void
hs_dominators_page_reveal (HsDominatorsPage *self, HsObject object)
{
  const HsAnalysis *analysis = get_analysis (self);

  self->awaited = analysis == NULL ? object : HS_NO_OBJECT;
  if (analysis == NULL || object == HS_NO_OBJECT)
    return;
  if (hs_dominator_levels_between (analysis, HS_NODE_TOP, object) > 0)
    set_top (self, HS_NODE_TOP);
  else if (hs_dominator_levels_between (analysis, self->top, object) == 0)
    set_top (self, ancestor_of (analysis, object));
  hs_tree_reveal (
      hs_page_get_tree (HS_PAGE (self)),
      hs_selection_of_object (hs_session_get_dump (hs_page_get_session (HS_PAGE (self))), object));
}

static void
analysis_ready_cb (HsDominatorsPage *self)
{
  hs_dominators_page_reveal (self, self->awaited);
}

static void
grouping_changed_cb (HsPage *page)
{
  HsTree *tree = hs_page_get_tree (page);
  const HsLine *line = hs_snapshot_line (hs_tree_get_snapshot (tree), hs_tree_get_selected (tree));
  const HsObject selected = line != NULL ? line->row->target.object : HS_NO_OBJECT;

  hs_page_refresh (page);
  hs_dominators_page_reveal (HS_DOMINATORS_PAGE (page), selected);
}

static void
show_top_action (GSimpleAction *action, GVariant *parameter, void *data)
{
  set_top (data, HS_NODE_TOP);
}

static void
show_higher_action (GSimpleAction *action, GVariant *parameter, void *data)
{
  HsDominatorsPage *self = data;
  const HsObject top = self->top;

  if (top == HS_NODE_TOP)
    return;
  set_top (self, ancestor_of (get_analysis (self), top));
  hs_session_show_in_dominators (hs_page_get_session (HS_PAGE (self)), top);
}

static void
hs_dominators_page_constructed (GObject *object)
{
  HsDominatorsPage *self = HS_DOMINATORS_PAGE (object);

  G_OBJECT_CLASS (hs_dominators_page_parent_class)->constructed (object);
  g_signal_connect_object (self->actions, "action-state-changed", G_CALLBACK (grouping_changed_cb),
                           self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (hs_page_get_session (HS_PAGE (self)), "analysis-ready",
                           G_CALLBACK (analysis_ready_cb), self, G_CONNECT_SWAPPED);
}

static void
hs_dominators_page_dispose (GObject *object)
{
  g_clear_object (&HS_DOMINATORS_PAGE (object)->actions);

  G_OBJECT_CLASS (hs_dominators_page_parent_class)->dispose (object);
}

static void
hs_dominators_page_class_init (HsDominatorsPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = hs_dominators_page_constructed;
  G_OBJECT_CLASS (klass)->dispose = hs_dominators_page_dispose;
  HS_PAGE_CLASS (klass)->adjust = hs_dominators_page_adjust;

  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/example/HeapSizer/pages/hs-dominators-page.ui");
  gtk_widget_class_bind_template_child (widget_class, HsDominatorsPage, controls);
  gtk_widget_class_bind_template_child (widget_class, HsDominatorsPage, top_button);
  gtk_widget_class_bind_template_child (widget_class, HsDominatorsPage, caption);
}

static void
hs_dominators_page_init (HsDominatorsPage *self)
{
  static const GActionEntry entries[] = {
    { .name = "show-top", .activate = show_top_action },
    { .name = "show-higher", .activate = show_higher_action },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_box_append (hs_page_get_bar (HS_PAGE (self)), self->controls);
  self->top = HS_NODE_TOP;
  self->awaited = HS_NO_OBJECT;
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  hs_settings_add_action (G_ACTION_MAP (self->actions), "group-dominators");
  gtk_widget_insert_action_group (GTK_WIDGET (self), "dominators", G_ACTION_GROUP (self->actions));
}
