#include "base/hs-error.h"

GQuark
hs_error_quark (void)
{
  return g_quark_from_static_string ("hs-error-quark");
}
