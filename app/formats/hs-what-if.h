#pragma once

#include "formats/hs-open.h"

/* How much room a JVM with other settings would need for the same objects. */
typedef struct
{
  const char *id;         /* For scripts: "compact-headers". */
  const char *label;      /* "Compact object headers". Translated, like @assumption. */
  const char *flag;       /* "-XX:+UseCompactObjectHeaders", or several with spaces between. */
  const char *assumption; /* What else must hold for the prediction to come true, or NULL. */
  HsShape shape;
} HsWhatIf;

/* Returns an HsWhatIf for each sensible change to the JVM that wrote @heap, the most promising
 * first; none for other runtimes. Their strings live for ever. */
GArray *hs_what_if_list (const HsHeap *heap);

/* Reads the file of @heap again as if its JVM had @shape. Objects and types keep their indices.
 * @options are those that @heap was opened with, and may be NULL. Blocks. */
HsHeap *hs_what_if_open (const HsHeap *heap, const HsOpenOptions *options, const HsShape *shape,
                         HsProgress *progress, GError **error);
