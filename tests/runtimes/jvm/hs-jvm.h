#pragma once

#include "analysis/hs-analysis.h"

/* Runs the programs in probes/ in real JVMs. */

typedef struct
{
  char *java; /* The launcher. */
  uint32_t release;
} HsJvm;

/* The "java" on the PATH. Returns NULL if there is no JDK 17 or later there. */
const HsJvm *hs_jvm_default (void);

/* A JDK 25 or later: the default one, one of hs_jvm_others (), or one under /usr/lib/jvm. Or NULL.
 */
const HsJvm *hs_jvm_with_compact_headers (void);

/* The HsJvm of each launcher in HEAPSIZER_TEST_JDKS, which separates them with colons. The first
 * leaves out those before JDK 17, which run only the probes in SizeProbes.java. */
GPtrArray *hs_jvm_others (void);
GPtrArray *hs_jvm_others_for_sizes (void);

/* False, with the test skipped, if @jvm is NULL. In CI a missing default JDK fails it instead. */
bool hs_jvm_require (const HsJvm *jvm);

/* Returns the folder that @probe wrote to. @flags are separated by spaces. A run is made once, and
 * later calls get the same folder. */
const char *hs_jvm_run (const HsJvm *jvm, const char *probe, const char *flags);

/* A table, a dump, and the analysis of a dump from such a folder. */
GPtrArray *hs_run_table (const char *folder, const char *name);
HsHeap *hs_run_open (const char *folder, const char *name);
HsAnalysis *hs_run_analyse (const char *folder, const char *name);
