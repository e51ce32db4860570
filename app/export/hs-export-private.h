#pragma once

#include "export/hs-export.h"

/* One run of hs_export (). */
typedef struct
{
  HsMedium medium;
  HsOutput *output;
  HsProgress *progress;
  GError **error;
  bool has_failed;
} HsExport;

/* One view on its way out. A format starts its own state with this. */
typedef struct HsExportLevel HsExportLevel;

struct HsExportLevel
{
  HsExport *export;
  HsView *view;
  uint64_t limit;
  void (*write_row) (HsExportLevel *level, const HsRow *row);

  /* Set by hs_export_level_begin (). */
  GPtrArray *columns; /* The HsColumn that the format shows. */
  uint64_t n_written;
  uint64_t n_left_out; /* By the limit. */
};

void hs_export_level_begin (HsExportLevel *level);

/* Calls @write_row for each row up to the limit. */
void hs_export_level_write (HsExportLevel *level);

void hs_export_level_clear (HsExportLevel *level);

/* NULL if @row has none, or after a failure. */
HsView *hs_export_open_children (const HsExportLevel *level, const HsRow *row);

/* The limit for those children. */
uint64_t hs_export_child_limit (const HsExportLevel *level);

/* What JSON and CSV spell alike: a number, a boolean, or an address without its quotes. */
void hs_export_append_scalar (HsViewCell cell, GString *out);

/* Appends @text, with @escape before each of the characters in @special. */
void hs_export_append_escaping (GString *out, const char *text, const char *special, char escape);

void hs_export_text (HsExport *export, HsView *view, uint64_t limit);
void hs_export_json (HsExport *export, HsView *view, uint64_t limit);
void hs_export_csv (HsExport *export, HsView *view, uint64_t limit);
