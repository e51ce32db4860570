#pragma once

#include "views/hs-view.h"

typedef enum
{
  /* Every command takes these. */
  HS_OPTION_FORMAT,
  HS_OPTION_LIMIT,
  HS_OPTION_HELP,
  HS_OPTION_VERSION,

  /* Every command that reads a dump takes these. */
  HS_OPTION_DUMP,
  HS_OPTION_MAPPING,
  HS_OPTION_ASSEMBLIES,
  HS_OPTION_JDK,
  HS_OPTION_HEADER_SIZE,
  HS_OPTION_REFERENCE_SIZE,
  HS_OPTION_ALIGNMENT,
  HS_OPTION_THREADS,
  HS_OPTION_NO_CACHE,

  /* A command names those of the rest that it takes. */
  HS_OPTION_FILTER,
  HS_OPTION_SPACE,
  HS_OPTION_GROUP,
  HS_OPTION_SORT,
  HS_OPTION_REVERSE,
  HS_OPTION_SKIP,
  HS_OPTION_FOLD,
  HS_OPTION_NO_FOLD,
  HS_OPTION_ALL,
  HS_OPTION_OUTPUT,
  HS_OPTION_BY,
  HS_OPTION_KIND,
  HS_OPTION_SETTING,
  HS_OPTION_FAIL_OVER,
  HS_OPTION_OLD_DUMP,
  HS_OPTION_OLD_MAPPING,
} HsOption;

#define HS_N_OPTIONS (HS_OPTION_OLD_MAPPING + 1)

typedef uint64_t HsOptionSet;

#define HS_OPTION(NAME) ((HsOptionSet) 1 << HS_OPTION_##NAME)
#define HS_GENERAL_OPTIONS (HS_OPTION (DUMP) - 1)
#define HS_READING_OPTIONS (HS_OPTION (FILTER) - HS_OPTION (DUMP))

/* What the command line asks for. Every mistake in it is reported as a G_OPTION_ERROR. */
typedef struct
{
  GStrv words; /* The command and its operands. */
  HsOptionSet given;
  char *texts[HS_N_OPTIONS];      /* An option's value as typed, or NULL. */
  uint64_t numbers[HS_N_OPTIONS]; /* The same, for one that takes a number or a size; else 0. */

  HsMedium format;
  uint64_t limit; /* Or HS_NO_LIMIT. */
  HsOpenOptions open;
} HsRequest;

HsRequest *hs_request_parse (char **argv, GError **error);
void hs_request_free (HsRequest *request);

static inline bool
hs_request_has (const HsRequest *request, HsOption option)
{
  return (request->given >> option & 1) != 0;
}

/* Sets @choice to the index of the option's value in @names, a list that ends in NULL. Leaves it
 * alone if the option is not given. */
bool hs_request_choose (const HsRequest *request, HsOption option, const char *const *names,
                        uint32_t *choice, GError **error);

/* Fails if an option outside @allowed is given. */
bool hs_request_check_options (const HsRequest *request, HsOptionSet allowed, GError **error);

/* Sets a usage error, and returns false. */
bool hs_usage_error (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

typedef struct
{
  const char *name;
  const char *value;       /* "N", or NULL for a switch. */
  const char *description; /* Not yet translated. */
  char letter;
  uint64_t least; /* If @most is not 0, the value is a whole number in this range. */
  uint64_t most;
} HsOptionInfo;

const HsOptionInfo *hs_option_info (HsOption option);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsRequest, hs_request_free)
