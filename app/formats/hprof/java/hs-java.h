#pragma once

#include "formats/hprof/hs-hprof.h"

/* Adds what the Java class library means, on any runtime: sets preview, collection, entries,
 * threads and destroyed_as in dump->ops, and the box and collection flags of the heap's types. It
 * is the last step of reading, and keeps its tables in dump->java. */
bool hs_java_attach (HsHprof *dump, HsProgress *progress, GError **error);
void hs_java_free (HsJava *java);
