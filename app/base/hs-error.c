#include "base/hs-error.h"

#include <glib/gi18n.h>

GQuark
hs_error_quark (void)
{
  return g_quark_from_static_string ("hs-error-quark");
}

bool
hs_fail_as_changed (GError **error)
{
  g_set_error_literal (error, HS_ERROR, HS_ERROR_CHANGED,
                       _ ("The file has changed since it was opened. Open it again"));
  return false;
}
