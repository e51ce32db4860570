#pragma once

#include "analysis/objects/hs-object-list.h"

typedef enum
{
  HS_GROUP_BY_PACKAGE,
  HS_GROUP_BY_INHERITANCE,
  HS_GROUP_BY_LOADER,
  HS_GROUP_FLAT,
} HsGrouping;

typedef struct
{
  HsGrouping grouping;
  HsSpaceId space;    /* Or HS_ALL_SPACES. */
  const char *filter; /* Only classes whose name holds this, in any letter case; or NULL. */
  bool with_empty;    /* Also classes that have no instances. */
  HsSortOrder order;
} HsClassQuery;

typedef enum
{
  HS_CLASS_NODE_ALL,
  HS_CLASS_NODE_PACKAGE,
  HS_CLASS_NODE_LOADER,
  HS_CLASS_NODE_FAMILY, /* A class with its subclasses; its own instances are a child. */
  HS_CLASS_NODE_CLASS,  /* Has no child nodes: it expands to its instances. */
} HsClassNodeKind;

typedef struct HsClassNode HsClassNode;

struct HsClassNode
{
  HsClassNodeKind kind;
  const char *label; /* Under a package, a class has its simple name. */
  HsTypeId type;     /* Of a CLASS or FAMILY, else HS_NO_TYPE. */
  HsTotals totals;   /* Of the classes that match the query. */
  HsClassNode *parent;
  GPtrArray *children; /* Sorted. NULL for a CLASS. */
};

/* The answer to one query. It never changes, keeps its heap alive and is reference-counted. */
typedef struct HsClassTree HsClassTree;

/* Without an @analysis all retained figures are 0, and shallow size stands in when sorting. */
HsClassTree *hs_class_tree_new (HsHeap *heap, const HsAnalysis *analysis, const HsClassQuery *query,
                                HsProgress *progress, GError **error);

/* With retained sizes, without an analysis: the saved index answers a flat query for all classes
 * from its first few kilobytes. NULL for any other query, or if there is no good index. */
HsClassTree *hs_class_tree_from_index (HsHeap *heap, const HsClassQuery *query);

HsClassTree *hs_class_tree_ref (HsClassTree *tree);
void hs_class_tree_unref (HsClassTree *tree);

const HsClassNode *hs_class_tree_root (const HsClassTree *tree);

/* The CLASS node of @type, or NULL if the query leaves it out. */
const HsClassNode *hs_class_tree_find (const HsClassTree *tree, HsTypeId type);

/* The totals of some siblings, as for an "N more" row. With an @analysis, which may be NULL, this
 * is a pass over the objects. */
bool hs_class_tree_total (const HsClassTree *tree, const HsAnalysis *analysis,
                          const GPtrArray *nodes, HsTotals *totals, HsProgress *progress,
                          GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsClassTree, hs_class_tree_unref)
