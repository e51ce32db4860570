#include "ui/hs-settings.h"

#include "base/hs-data-files.h"
#include "config.h"

#include <stdbool.h>

static GSettings *
new_settings (void)
{
  g_autofree char *built = hs_build_folder_find ("data");
  const char *folder = built != NULL ? built : HS_PKGDATADIR "/../glib-2.0/schemas";
  g_autoptr (GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory (folder, NULL, true, NULL);
  g_autoptr (GSettingsSchema) schema =
      source != NULL ? g_settings_schema_source_lookup (source, HS_APPLICATION_ID, false) : NULL;

  return schema != NULL ? g_settings_new_full (schema, NULL, NULL)
                        : g_settings_new (HS_APPLICATION_ID);
}

GSettings *
hs_settings_get (void)
{
  static GSettings *settings;

  if (settings == NULL)
    settings = new_settings ();
  return settings;
}

static void
change_state_cb (GSimpleAction *action, GVariant *state, void *data)
{
  g_settings_set_value (hs_settings_get (), g_action_get_name (G_ACTION (action)), state);
  g_simple_action_set_state (action, state);
}

void
hs_settings_add_action (GActionMap *map, const char *key)
{
  g_autoptr (GVariant) state = g_settings_get_value (hs_settings_get (), key);
  const bool toggles = g_variant_is_of_type (state, G_VARIANT_TYPE_BOOLEAN);
  g_autoptr (GSimpleAction) action =
      g_simple_action_new_stateful (key, toggles ? NULL : g_variant_get_type (state), state);

  g_signal_connect (action, "change-state", G_CALLBACK (change_state_cb), NULL);
  g_action_map_add_action (map, G_ACTION (action));
}
