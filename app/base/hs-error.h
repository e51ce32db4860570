#pragma once

#include <glib.h>
#include <stdbool.h>

/* Messages are translated and give the cause. Whoever knows the file's name adds it, once. */
#define HS_ERROR (hs_error_quark ())

typedef enum
{
  HS_ERROR_NOT_A_DUMP,
  HS_ERROR_UNSUPPORTED,
  HS_ERROR_MALFORMED,
  HS_ERROR_LIMIT,
  HS_ERROR_NO_MEMORY,
  HS_ERROR_NOT_FOUND,
  HS_ERROR_AMBIGUOUS,
  HS_ERROR_CHANGED,
} HsError;

GQuark hs_error_quark (void);

/* For work that finds the dump to differ from what was read before. Returns false. */
bool hs_fail_as_changed (GError **error);
