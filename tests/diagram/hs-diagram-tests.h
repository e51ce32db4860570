#pragma once

#include "diagram/hs-diagram.h"

void hs_add_diagram_tests (void);
void hs_add_export_tests (void);
void hs_add_pair_tests (void);
void hs_add_treemap_tests (void);

/* Layouts made in code. Each diagram is of the one object of a small heap. */
HsDiagram *hs_test_diagram_take (HsLayout *taken);
HsLayout *hs_test_order_layout (void);
HsLayout *hs_test_struct_layout (void);
HsLayout *hs_test_array_layout (uint64_t length, uint64_t element_size);
HsLayout *hs_test_wide_layout (guint n_fields);
HsLayout *hs_test_random_layout (GRand *random);

/* No label touches another or leaves the picture, and none crosses the edge of a cell. */
void hs_assert_labels_fit (HsScene *scene);

bool hs_rects_overlap (HsRect a, HsRect b);
bool hs_rect_holds (HsRect outer, HsRect inner);

/* The first label with exactly this text, or NULL. */
const HsLabel *hs_find_label (const HsScene *scene, const char *text);
