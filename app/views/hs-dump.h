#pragma once

#include "analysis/hs-analysis.h"
#include "formats/hs-open-options.h"

/* A dump and all that has been made of it: where it is, how to read it, its heap and its analysis.
 * Each of the last two is set once and then never changes. Reference-counted; any thread may use
 * it. */
typedef struct
{
  char *path;
  HsOpenOptions options; /* Owns its strings. */
  HsIndexUse index_use;
  HsHeap *heap; /* NULL until it is loaded. */

  /* Private. */
  HsAnalysis *analysis;
  GMutex lock;
} HsDump;

/* Reads nothing yet. @options may be NULL. */
HsDump *hs_dump_new (const char *path, const HsOpenOptions *options);
HsDump *hs_dump_ref (HsDump *dump);
void hs_dump_unref (HsDump *dump);

/* The first dump at @path, to be read as @dump is: only then do their names and sizes compare. */
HsDump *hs_dump_new_baseline (const HsDump *dump, const char *path);

/* These two block, and do their work only once. The second also loads. */
bool hs_dump_load (HsDump *dump, HsProgress *progress, GError **error);
bool hs_dump_analyse (HsDump *dump, HsProgress *progress, GError **error);

/* Loads the same file as @earlier, even if that was a pipe or has been deleted. */
bool hs_dump_reload (HsDump *dump, const HsDump *earlier, HsProgress *progress, GError **error);

/* The loaded dump of a JVM that has @shape and the same objects. Blocks. */
HsDump *hs_dump_predict (const HsDump *dump, const HsShape *shape, HsProgress *progress,
                         GError **error);

/* NULL until there is one. */
HsAnalysis *hs_dump_get_analysis (HsDump *dump);

/* Takes over an analysis that was made elsewhere. */
void hs_dump_set_analysis (HsDump *dump, HsAnalysis *analysis);

/* Whether the file of a loaded dump has been cut or written to since. */
bool hs_dump_has_changed (const HsDump *dump);

/* Whether @path is the dump's file, under any name. */
bool hs_dump_is_at (const HsDump *dump, const char *path);

/* Whether @path stands for standard input or an inherited pipe, which only this process has. */
bool hs_path_is_stream (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsDump, hs_dump_unref)
