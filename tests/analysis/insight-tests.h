#pragma once

#include "analysis/hs-analysis.h"

HsAnalysis *analyse (HsHeap *heap);
HsHeap *open_sample (void);

void add_comparison_tests (void);
void add_holder_tests (void);
void add_reading_tests (void);
void add_suspect_tests (void);
void add_waste_tests (void);
