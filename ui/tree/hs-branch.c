#include "ui/tree/hs-branch.h"

void *
hs_branch_new (const HsBranchFuncs *funcs, HsHeap *heap, HsAnalysis *analysis)
{
  HsBranch *branch = g_atomic_rc_box_alloc0 (funcs->size);

  branch->funcs = funcs;
  branch->heap = hs_heap_ref (heap);
  branch->analysis = analysis != NULL ? hs_analysis_ref (analysis) : NULL;
  branch->whole = heap->total.shallow;
  return branch;
}

HsBranch *
hs_branch_ref (const HsBranch *branch)
{
  return g_atomic_rc_box_acquire ((HsBranch *) branch);
}

static void
clear_branch (void *data)
{
  HsBranch *branch = data;

  if (branch->funcs->clear != NULL)
    branch->funcs->clear (branch);
  g_clear_pointer (&branch->analysis, hs_analysis_unref);
  hs_heap_unref (branch->heap);
}

void
hs_branch_unref (HsBranch *branch)
{
  g_atomic_rc_box_release_full (branch, clear_branch);
}

uint64_t
hs_branch_key (const HsBranch *branch, uint32_t index)
{
  return branch->funcs->key != NULL ? branch->funcs->key (branch, index) : index;
}
