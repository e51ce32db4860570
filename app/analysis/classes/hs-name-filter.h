#pragma once

#include "heap/hs-runtime-info.h"

/* Turns what the user typed, which may be NULL, into a filter. Free it with g_free (). */
char *hs_name_filter_new (const char *text);

/* Whether @name holds the filter's text in any letter case, or is the class that the filter
 * spells in another way. A dot also stands for what comes before a nested class's name. */
bool hs_name_filter_matches (const HsLanguage *language, const char *filter, const char *name);
