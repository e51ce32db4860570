#include "formats/clr/runtime/hs-clr-refusals.h"

#include "base/hs-error.h"
#include "base/hs-units.h"
#include "formats/clr/runtime/hs-clr-version.h"

#include <glib/gi18n.h>

/* createdump adds a page here to every dump that it writes. */
#define DIAGNOSTIC_PAGE 0x7ffffff10000ULL
#define DIAGNOSTIC_SIGNATURE "DIAGINFOHEADER"
#define DIAGNOSTIC_RUNTIME_BASE 32U

static bool
refuse_cut (const HsProcess *process, GError **error)
{
  g_autofree char *size = hs_format_size (process->file_size);
  g_autofree char *full_size = hs_format_size (process->full_size);

  g_set_error (
      error, HS_ERROR, HS_ERROR_MALFORMED,
      _ ("This core dump is cut short at %s of at least %s, before the tables that describe a .NET "
         "heap and its types. Copy it again, or take another where there is room for it"),
      size, full_size);
  return false;
}

bool
hs_clr_refuse_heapless (const HsProcess *process, GError **error)
{
  if (hs_process_is_cut (process))
    return refuse_cut (process, error);
  g_set_error_literal (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                       _ ("This .NET dump holds no heap: it is a Mini or Triage dump, or the "
                          "runtime had not started. Take one with “dotnet-dump collect --type "
                          "Heap”, or set DOTNET_DbgMiniDumpType=2 for a crash"));
  return false;
}

bool
hs_clr_refuse_unrecognized (const HsProcess *process, GError **error)
{
  if (hs_process_is_cut (process))
    return refuse_cut (process, error);
  g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
               _ ("No heap can be found in this .NET dump, and it does not tell its version. It "
                  "is a Mini or Triage dump, the runtime had not started, or it is not .NET %u to "
                  "%u. Take one with “dotnet-dump collect --type Full”"),
               hs_clr_versions[0].major, hs_clr_versions[HS_CLR_N_VERSIONS - 1].major);
  return false;
}

static bool
refuse_named_version (const char *name, GError **error)
{
  g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
               _ ("This is a dump of %s, whose structures are not those of .NET %u to %u. Take a "
                  "dump with “dotnet-gcdump collect” instead"),
               name, hs_clr_versions[0].major, hs_clr_versions[HS_CLR_N_VERSIONS - 1].major);
  return false;
}

bool
hs_clr_refuse_version (const char *release, GError **error)
{
  g_autofree char *name = release != NULL ? g_strconcat (".NET ", release, NULL)
                                          : g_strdup (_ ("an unknown version of .NET"));

  return refuse_named_version (name, error);
}

bool
hs_clr_refuse_old_version (GError **error)
{
  /* Translators: as in "This is a dump of .NET 7 or earlier". */
  return refuse_named_version (_ (".NET 7 or earlier"), error);
}

bool
hs_clr_refuse_other_process (const HsProcess *process, GError **error)
{
  const size_t size = sizeof DIAGNOSTIC_SIGNATURE;
  const uint8_t *page = hs_memory_bytes (&process->memory, DIAGNOSTIC_PAGE, size);

  if (hs_process_is_cut (process) ||
      (page != NULL && memcmp (page, DIAGNOSTIC_SIGNATURE, size) == 0 &&
       hs_memory_u64 (&process->memory, DIAGNOSTIC_PAGE + DIAGNOSTIC_RUNTIME_BASE) != 0))
    return hs_clr_refuse_heapless (process, error);
  g_set_error_literal (
      error, HS_ERROR, HS_ERROR_UNSUPPORTED,
      _ ("This is a core dump with no .NET runtime in it. Take a dump of a .NET process with "
         "“dotnet-dump collect”, or of a Java process with “jcmd PID GC.heap_dump FILE”"));
  return false;
}

bool
hs_clr_refuse_native_aot (GError **error)
{
  g_set_error_literal (
      error, HS_ERROR, HS_ERROR_UNSUPPORTED,
      _ ("This is a dump of a NativeAOT program, which keeps no names or fields for its types. "
         "Publish it without PublishAot, and take a dump of that with “dotnet-dump collect”"));
  return false;
}
