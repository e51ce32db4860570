#pragma once

/* The model has one syntax for the names of classes, into which each reader translates its own:
 * dots between packages, "$" or "+" before a nested class, "<A,B>" for type arguments and "[]" for
 * an array. */

/* The package or namespace: "java.util" of "java.util.Map$Entry[]"; "" if there is none. */
char *hs_type_name_package (const char *name);

/* Without any packages, also in generic arguments: "List<String>". */
char *hs_type_name_simple (const char *name);
