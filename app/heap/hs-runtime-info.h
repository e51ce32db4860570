#pragma once

#include "heap/hs-ids.h"

#include <glib.h>
#include <stdbool.h>

/* What a reader says about the runtime that wrote its dump, as constant data. The model and the
 * analyses know no runtime or language by name: whatever differs between them is asked here. */

typedef struct HsHeap HsHeap;

/* A word of source code that stands for a class: "int" for "System.Int32". */
typedef struct
{
  const char *keyword;
  const char *name;
} HsKeyword;

/* How the classes of a family of runtimes are named. Every member may be NULL. */
typedef struct
{
  const char *library; /* The name of its rules in app/library. */

  /* For a name that the user has pasted; see hs-type-spelling.h. The lists end in NULL. */
  const char *const *prefixes; /* What tools write before a name: "class ". */
  const HsKeyword *keywords;
  char *(*decode_name) (const char *text); /* Undoes the runtime's own notation, such as "[I". */

  /* Regular expressions for the part of a generated class's name that differs between runs, and
   * for the part that differs between builds. See hs-stable-names.h. */
  const char *numbered_at_run_time;
  const char *numbered_by_compiler;

  /* If @type is a dynamic proxy, adds a copy of each of its interfaces' simple names to @names. */
  bool (*list_proxied) (const HsHeap *heap, HsTypeId type, GPtrArray *names);
} HsLanguage;

typedef struct
{
  const char *id;   /* For scripts: "hotspot". */
  const char *name; /* "HotSpot" */
  const HsLanguage *language;
} HsRuntime;
