#pragma once

#include "formats/packed/hs-stream.h"

/* Copies the rest of @stream into a private file without a name, and maps it. Long runs of zeroes
 * take no room. Returns NULL if the stream's context has or gets an error. */
HsMappedFile *hs_spool_stream (HsStream *stream);
