#pragma once

#include "diagram/hs-diagram.h"
#include "views/hs-dump.h"

/* An object or a class, and the dump that it is in. It is what a row links to, what a view is about
 * and what the inspector shows. It does not keep the dump alive. */
typedef struct
{
  HsDump *dump;
  HsObject object; /* HS_NO_OBJECT for a class. */
  HsTypeId type;   /* The class, or the object's class. HS_NO_TYPE for nothing. */
} HsSelection;

/* With HS_NO_TYPE it is nothing in particular, or the whole dump. */
static inline HsSelection
hs_selection_of_type (HsDump *dump, HsTypeId type)
{
  return (HsSelection){ .dump = dump, .object = HS_NO_OBJECT, .type = type };
}

#define HS_NO_SELECTION hs_selection_of_type (NULL, HS_NO_TYPE)

/* A node of the dominator tree that is no object has no type. */
static inline HsSelection
hs_selection_of_object (HsDump *dump, HsObject node)
{
  return (HsSelection){
    .dump = dump,
    .object = node,
    .type = hs_node_is_object (node) ? hs_heap_type_id (dump->heap, node) : HS_NO_TYPE,
  };
}

static inline bool
hs_selection_equal (HsSelection a, HsSelection b)
{
  return a.dump == b.dump && a.object == b.object && a.type == b.type;
}

/* @analysis may be NULL. */
static inline HsDiagram *
hs_selection_make_diagram (HsSelection selection, const HsAnalysis *analysis)
{
  return selection.object != HS_NO_OBJECT
             ? hs_diagram_new_for_object (selection.dump->heap, analysis, selection.object)
             : hs_diagram_new_for_type (selection.dump->heap, analysis, selection.type);
}
