#include "heap/hs-strength.h"

#include <glib/gi18n.h>

static const struct
{
  const char *id;
  const char *label;
} strengths[HS_N_STRENGTHS] = {
  [HS_STRENGTH_STRONG] = { .id = "strong", .label = NC_ ("strength", "strong") },
  [HS_STRENGTH_GUESSED] = { .id = "guessed", .label = NC_ ("strength", "guessed") },
  [HS_STRENGTH_SOFT] = { .id = "soft", .label = NC_ ("strength", "soft") },
  [HS_STRENGTH_WEAK] = { .id = "weak", .label = NC_ ("strength", "weak") },
  [HS_STRENGTH_FINALIZER] = { .id = "finalizer", .label = NC_ ("strength", "finalizer") },
  [HS_STRENGTH_PHANTOM] = { .id = "phantom", .label = NC_ ("strength", "phantom") },
  [HS_STRENGTH_UNREACHABLE] = { .id = "unreachable", .label = NC_ ("strength", "unreachable") },
};

const char *
hs_strength_id (HsStrength strength)
{
  return strengths[strength].id;
}

const char *
hs_strength_label (HsStrength strength)
{
  return g_dpgettext2 (NULL, "strength", strengths[strength].label);
}
