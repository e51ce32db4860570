#pragma once

/* The package or namespace: "java.util" of "java.util.Map$Entry[]"; "" if there is none. */
char *hs_type_name_package (const char *name);

/* Without any packages, also in generic arguments: "List<String>". */
char *hs_type_name_simple (const char *name);
