#pragma once

#include <glib.h>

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
} HsError;

GQuark hs_error_quark (void);
