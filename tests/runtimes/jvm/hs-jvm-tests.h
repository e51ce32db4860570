#pragma once

#include "runtimes/jvm/hs-jvm.h"

/* Each file of the test program adds its tests. */
void hs_add_filler_tests (const char *folder, const HsJvm *jvm);
void hs_add_generated_tests (void);
void hs_add_library_tests (void);
void hs_add_omission_tests (void);
void hs_add_misleading_tests (void);
void hs_add_planted_tests (void);
void hs_add_size_tests (void);
void hs_add_what_if_tests (void);
void hs_add_64_bit_tests (void);
