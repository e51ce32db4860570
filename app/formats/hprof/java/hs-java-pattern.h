#pragma once

#include "formats/hprof/hs-hprof.h"

/* Recognises library classes by name and by their fields, which differ between versions, once for
 * each class. Names are those after any mapping. */

#define HS_JAVA_MAX_FIELDS 5

typedef struct
{
  const char *class_name; /* NULL ends a list. Of adjacent patterns, the first to fit is used. */
  uint32_t form;          /* What the fields mean, in the terms of the list's owner. */

  /* Separated by spaces. "a|b" is the first of those that exists; "?a" may be missing, and "?"
   * leaves its position empty. */
  const char *fields;

  /* A static whose value stands for "nothing": "NULL_KEY", or "other.Class.NULL_KEY". */
  const char *marker;
} HsJavaPattern;

typedef struct
{
  uint32_t form;
  const HsHprofField *fields[HS_JAVA_MAX_FIELDS];
  HsObject marker; /* Or HS_NO_OBJECT. */
} HsJavaMatch;

/* A class without a match of its own has its superclass's. */
typedef struct
{
  const HsJavaMatch **by_type;
  GPtrArray *matches;
} HsJavaMatches;

bool hs_java_matches_init (HsJavaMatches *matches, const HsHprof *dump,
                           const HsJavaPattern *patterns, GError **error);
void hs_java_matches_clear (HsJavaMatches *matches);

/* An object with the match of its class. */
typedef struct
{
  const HsHprof *dump;
  HsObject object;
  const HsJavaMatch *match; /* NULL if there is none, or no object. */
} HsJavaView;

static inline HsJavaView
hs_java_view (const HsHprof *dump, const HsJavaMatches *matches, HsObject object)
{
  const bool exists = object < dump->heap->n_objects;

  return (HsJavaView){ dump, object,
                       exists ? matches->by_type[hs_heap_type_id (dump->heap, object)] : NULL };
}

/* These read the field at @position in the pattern, and answer "none" if there is no match. */

static inline HsValue
hs_java_value (const HsJavaView *view, uint32_t position)
{
  return hs_hprof_read_field (view->dump, view->object,
                              view->match != NULL ? view->match->fields[position] : NULL);
}

static inline HsObject
hs_java_object_of (HsValue value)
{
  return value.kind == HS_VALUE_OBJECT ? value.object : HS_NO_OBJECT;
}

static inline HsObject
hs_java_object (const HsJavaView *view, uint32_t position)
{
  return hs_java_object_of (hs_java_value (view, position));
}

/* -1 if it is not a whole number. */
static inline int64_t
hs_java_integer (const HsJavaView *view, uint32_t position)
{
  return hs_hprof_integer (hs_java_value (view, position), -1);
}
