#pragma once

#include "formats/packed/hs-stream.h"

/* Decompresses every member of a gzip file, and resumes at the next one after damage. It uses zlib
 * itself, because libarchive checks no gzip checksum and drops what it has decoded before a cut.
 * @packed must outlive the result. */
HsStream *hs_gzip_stream_new (HsStream *packed);
