#pragma once

#include "formats/hs-open-options.h"

#include <glib.h>

/* Where a dump is and how to read it. Owns its strings, those in @options too. */
typedef struct
{
  char *path;
  HsOpenOptions options;
} HsDumpSource;

/* Copies both. @options may be NULL. */
HsDumpSource *hs_dump_source_new (const char *path, const HsOpenOptions *options);
void hs_dump_source_free (HsDumpSource *source);

/* Whether @path is the dump's file, under any name. */
bool hs_dump_source_is_at (const HsDumpSource *source, const char *path);

/* Whether @path stands for standard input or an inherited pipe, which only this process has. */
bool hs_path_is_stream (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDumpSource, hs_dump_source_free)
