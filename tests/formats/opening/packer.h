#pragma once

#include <glib.h>

typedef struct
{
  const char *name; /* NULL ends a list. */
  GBytes *contents;
} Entry;

#define ENTRIES(...) ((const Entry[]){ __VA_ARGS__, { 0 } })

/* @format and @filter are libarchive's names; @filter and @options may be NULL. */
GBytes *pack (const char *format, const char *filter, const char *options, const Entry *entries);

GBytes *pack_file (const char *filter, GBytes *contents);

/* A gzip member for each @block_size bytes, as jcmd writes them. */
GBytes *pack_in_members (GBytes *contents, size_t block_size);

GBytes *join (GBytes *first, GBytes *second);
GBytes *flip_byte (GBytes *bytes, size_t position);
