#pragma once

#include <glib.h>

/* The path of a public dump, such as "hotspot/mat_sun_jdk6_32bit.hprof", under HEAPSIZER_DUMPS or
 * else ../shared/dumps. If it is absent, marks the test as skipped and returns NULL. */
char *hs_test_public_dump (const char *name);

/* The path of the sample dump in data/. */
char *hs_test_sample_dump (void);

/* A path in a folder that is removed when the program ends. Nothing is created at it. */
char *hs_test_scratch_path (const char *name);

/* Writes a scratch file and returns its path. */
char *hs_test_write_file (const char *name, const void *bytes, size_t size);
