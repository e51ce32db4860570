#include "export/hs-export-private.h"

bool
hs_export (HsView *view, HsMedium medium, uint64_t limit, HsOutput *output, HsProgress *progress,
           GError **error)
{
  HsExport export = { .medium = medium, .output = output, .progress = progress, .error = error };

  if (medium == HS_FOR_JSON)
    hs_export_json (&export, view, limit);
  else if (medium == HS_FOR_CSV)
    hs_export_csv (&export, view, limit);
  else
    hs_export_text (&export, view, limit);
  return !export.has_failed;
}
