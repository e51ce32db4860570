#pragma once

#include "analysis/classes/hs-class-tree.h"
#include "ui/tree/hs-branch.h"

/* The source of a tree of classes, each of which opens to its instances. Copies @query. */
HsBranch *hs_class_source_new (HsHeap *heap, HsAnalysis *analysis, const HsClassQuery *query);
