/* Gathers the tables about Java's and Android's libraries. */

#include "library/java/hs-java.h"

#include <glib/gi18n.h>

static void
finish (HsHeap *heap)
{
  const HsTypeId bitmap = hs_library_find_type (heap, "android.graphics.Bitmap");

  /* `am dumpheap -b` adds these. */
  if (hs_type_static (heap, bitmap, "dumpData").kind == HS_VALUE_OBJECT)
    hs_heap_warn (heap, "%s",
                  _ ("Bitmap.dumpData holds copies of the bitmaps that were made for this dump. "
                     "They count in the sizes, but the app does not keep them."));
  hs_collections_flag_tables (heap, NULL);
}

const HsLibraryRules hs_java_rules = {
  .name = "java",
  .tables = {
    [HS_PATTERNS_COLLECTIONS] = hs_java_collection_patterns,
    [HS_PATTERNS_NODES] = hs_java_node_patterns,
    [HS_PATTERNS_VALUES] = hs_java_value_patterns,
    [HS_PATTERNS_LIFECYCLES] = hs_java_lifecycle_patterns,
    [HS_PATTERNS_BOOKKEEPING] = hs_java_bookkeeping_patterns,
  },
  .finish = finish,
};
