#pragma once

#include "base/hs-error.h"
#include "base/hs-units.h"

/* Each limit is above anything that a real runtime writes. docs/limits.md lists them. */
#define HS_MAX_OBJECTS 2000000000U
#define HS_MAX_REFERENCES 4000000000U
#define HS_MAX_TYPES 4000000U
#define HS_MAX_INHERITANCE_DEPTH 1024U
#define HS_MAX_STRUCT_NESTING 64U
#define HS_MAX_NAME_BYTES 65535U
#define HS_MAX_THREAD_BYTES (512U << 20) /* For the list of threads, without their frames. */
#define HS_MAX_STACK_BYTES (512U << 20)  /* For the frames of all threads. */
#define HS_MAX_DUMPS 10000U
#define HS_MAX_ARCHIVE_ENTRIES 1000000U
#define HS_MAX_PACKING_DEPTH 8U

/* A file unpacks to at most the first plus the second times its size, and never past the third. */
#define HS_MAX_UNPACKED_BASE (16ULL << 30)
#define HS_MAX_UNPACKED_RATIO 10000ULL
#define HS_MAX_UNPACKED_BYTES (1ULL << 40)

/* Whether @count is within @limit. If not, sets @error to @format, whose one argument is the limit
 * as text. It is a macro so that the compiler can check the format. */
#define hs_check_limit(count, limit, error, format)                     \
  ((count) <= (limit) || ({                                             \
     g_autofree char *limit_text = hs_format_count (limit);             \
     g_set_error (error, HS_ERROR, HS_ERROR_LIMIT, format, limit_text); \
     false;                                                             \
   }))
