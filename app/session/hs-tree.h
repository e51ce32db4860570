#pragma once

#include "session/hs-snapshot.h"

/* What a tree view shows and what the user has done to it, without the widgets. Every change asks
 * a worker for the next snapshot; the last one stays in use until that arrives.
 *
 * Signals:
 *   "snapshot-changed" ()
 *   "state-changed" ()     Work has started, ended or failed.
 *   "row-chosen" ()        A new row is selected in place of the "N more" that was opened. */
#define HS_TYPE_TREE (hs_tree_get_type ())
G_DECLARE_FINAL_TYPE (HsTree, hs_tree, HS, TREE, GObject)

HsTree *hs_tree_new (void);

/* Shows the view of @params, or nothing if that is NULL. Open rows stay open, and the selected one
 * stays in sight. */
void hs_tree_set_params (HsTree *self, HsViewParams *params);
bool hs_tree_has_params (HsTree *self);

/* A tree starts inactive, and puts off all work until it is active. */
void hs_tree_set_active (HsTree *self, bool active);

/* NULL before the first has arrived. */
HsSnapshot *hs_tree_get_snapshot (HsTree *self);

/* For an "N more" row, opening shows more. */
void hs_tree_set_open (HsTree *self, uint32_t position, bool open);
void hs_tree_toggle (HsTree *self, uint32_t position);

/* Unfolds as far as the row of @target and selects it. */
void hs_tree_reveal (HsTree *self, HsSelection target);

/* A position or HS_NO_LINE. The selection follows its row from one snapshot to the next. */
uint32_t hs_tree_get_selected (HsTree *self);
void hs_tree_set_selected (HsTree *self, uint32_t position);

/* NULL if none is selected. */
const HsLine *hs_tree_get_selected_line (HsTree *self);

/* NULL unless a worker is busy. */
HsProgress *hs_tree_get_progress (HsTree *self);

/* Why the last work gave no snapshot, G_IO_ERROR_CANCELLED included; else NULL. */
const GError *hs_tree_get_error (HsTree *self);

void hs_tree_cancel (HsTree *self);
void hs_tree_retry (HsTree *self);
