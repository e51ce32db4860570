#pragma once

#include "heap/hs-runtime-info.h"

/* Runtimes, languages and tools each write a class in their own way. This reduces them all to one,
 * which is for comparing and never for showing:
 *
 *   [[Ljava/util/HashMap$Node;                     java.util.HashMap.Node[][]
 *   class java.lang.String                         java.lang.String
 *   Dictionary`2+Entry[[System.String, a],[B, b]]  Dictionary.Entry<System.String,B>
 *   Dictionary<string, B>+Entry                    Dictionary.Entry<System.String,B>
 *
 * @text may be any bytes. */
char *hs_type_spelling_new (const HsLanguage *language, const char *text);

/* Whether the spelling @wanted can mean the class spelt @own. It may leave out the start of any
 * dotted name, and either may leave out all its type arguments. */
bool hs_type_spelling_matches (const char *wanted, const char *own);
