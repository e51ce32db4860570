#pragma once

void hs_add_library_tests (void);
void hs_add_mapping_tests (void);
void hs_add_android_suspect_tests (void);
void hs_add_public_dump_tests (void);
void hs_add_version_tests (void);
