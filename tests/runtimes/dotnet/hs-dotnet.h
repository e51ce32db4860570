#pragma once

#include "analysis/hs-analysis.h"
#include "support/hs-test-checks.h"

/* Real dumps of the program in Subject/, named as make-dumps explains. They are kept in the folder
 * HEAPSIZER_DOTNET_DUMPS, or else in the build folder. */

/* Makes the dump if need be, and returns its path. Without a .NET SDK it marks the test as skipped
 * and returns NULL, unless CI is set. */
char *hs_dotnet_dump (const char *name);

/* Likewise, but opens it. The dump must be complete and give no warning. */
HsHeap *hs_dotnet_open (const char *name);

HsAnalysis *hs_dotnet_analyse (HsHeap *heap);

/* What Subject put in Shapes.ByName under @name. */
HsObject hs_dotnet_shape (const HsHeap *heap, const char *name);

/* The one instance of a class. */
HsObject hs_dotnet_instance (const HsHeap *heap, const char *type_name);

/* The described value of the field with that name among @fields, which are freed. */
void hs_dotnet_assert_field (const HsHeap *heap, GArray *fields, const char *name,
                             const char *value);

/* Adds a test, which gets the name of a dump, for each of @dumps. */
void hs_dotnet_add_tests (const char *prefix, const char *const *dumps, GTestDataFunc test);

/* One dump of each version. */
extern const char *const hs_dotnet_each_version[];

void hs_add_clrmd_tests (void);
void hs_add_shape_tests (void);
void hs_add_collection_tests (void);
void hs_add_root_tests (void);
void hs_add_planted_tests (void);
void hs_add_damage_tests (void);
