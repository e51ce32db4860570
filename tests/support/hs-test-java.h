#pragma once

#include "support/hs-hprof-writer.h"
#include "support/hs-test-checks.h"

/* A HotSpot dump made in code, with just enough of Java's library to plant leaks and waste in.
 * Functions that make an object return its id, and take ids or 0 for null. */
typedef struct
{
  HsHprofWriter *writer;
  uint64_t object_class, array_class, string_class, integer_class, list_class, pair_class;
} HsTestJava;

HsTestJava hs_test_java_new (void);

uint64_t hs_test_java_bytes (HsTestJava *java, const char *text);
uint64_t hs_test_java_string_of (HsTestJava *java, uint64_t bytes);

/* @text is Latin-1. */
uint64_t hs_test_java_string (HsTestJava *java, const char *text);
uint64_t hs_test_java_integer (HsTestJava *java, uint32_t value);
uint64_t hs_test_java_list (HsTestJava *java, const uint64_t *items, uint32_t size,
                            uint32_t capacity);

/* An app.Pair, with the fields "first" and "second". */
uint64_t hs_test_java_pair (HsTestJava *java, uint64_t first, uint64_t second);

/* Ends the dump, with @kept in the static field App.kept, and frees its writer. Returns the path
 * of a scratch file. */
char *hs_test_java_save (HsTestJava *java, uint64_t kept);

static inline HsHeap *
hs_test_java_open (HsTestJava *java, uint64_t kept)
{
  g_autofree char *path = hs_test_java_save (java, kept);

  return hs_test_open (path, NULL);
}
