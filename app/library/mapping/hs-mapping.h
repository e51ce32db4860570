#pragma once

#include "base/hs-progress.h"

/* The class and field names in an R8 or ProGuard mapping.txt. Methods are checked and dropped. */
typedef struct HsMapping HsMapping;

/* Takes UTF-8, UTF-16 or UTF-32, with any kind of line end. An error gives the line's number. */
HsMapping *hs_mapping_parse (const uint8_t *bytes, size_t size, HsProgress *progress,
                             GError **error);

/* An error names the file. */
HsMapping *hs_mapping_load (const char *path, HsProgress *progress, GError **error);

void hs_mapping_free (HsMapping *mapping);

/* The original of a class name such as "a.b" or "a.b[][]"; NULL if the mapping lacks it. */
char *hs_mapping_class (const HsMapping *mapping, const char *class_name);

/* How many fields the mapping lists for a class. */
uint32_t hs_mapping_count_fields (const HsMapping *mapping, const char *class_name);

/* The original of a field's name, or NULL. Fields of different types may share a name, and a dump
 * knows no more of a type than @primitive: "int", or NULL for any reference. If that does not tell
 * them apart, the result names the candidates: "first|second". */
const char *hs_mapping_field (const HsMapping *mapping, const char *class_name,
                              const char *field_name, const char *primitive);

/* Whether it lists the field with that very type. */
bool hs_mapping_has_field (const HsMapping *mapping, const char *class_name, const char *field_name,
                           const char *primitive);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMapping, hs_mapping_free)
