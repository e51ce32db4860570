#include "formats/hprof/java/hs-java.h"

#include "formats/hprof/java/hs-java-collections.h"

void
hs_java_free (HsJava *java)
{
  hs_java_matches_clear (&java->collections);
  hs_java_matches_clear (&java->nodes);
  hs_java_matches_clear (&java->values);
  hs_java_matches_clear (&java->lives);
  hs_java_matches_clear (&java->bookkeeping);
  hs_id_map_clear (&java->counts);
  g_free (java);
}

static HsTypeFlags
choose_flags (const HsHprof *dump, const HsJava *java, HsTypeId type)
{
  const bool is_segment =
      g_str_equal (dump->classes[type].name, "java.util.concurrent.ConcurrentHashMap$Segment");

  return (hs_java_is_box (java->values.by_type[type]) ? HS_TYPE_BOX : 0) |
         (java->collections.by_type[type] != NULL ? HS_TYPE_COLLECTION : 0) |
         (java->bookkeeping.by_type[type] != NULL ? HS_TYPE_BOOKKEEPING : 0) |
         (java->nodes.by_type[type] != NULL || is_segment ? HS_TYPE_COLLECTION_PART : 0);
}

static bool
is_table_of_parts (const HsHprof *dump, const HsHprofClass *klass)
{
  if (klass->element != HS_HPROF_OBJECT || !g_str_has_prefix (klass->name, "java.") ||
      !g_str_has_suffix (klass->name, "[]"))
    return false;

  g_autofree char *element_name = g_strndup (klass->name, strlen (klass->name) - 2);
  const HsTypeId element = hs_hprof_find_class (dump, element_name);
  return element != HS_NO_TYPE &&
         (hs_heap_type (dump->heap, element)->flags & HS_TYPE_COLLECTION_PART);
}

static void
flag_types (HsHprof *dump, const HsJava *java)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    hs_heap_edit_type (dump->heap, type)->flags |= choose_flags (dump, java, type);
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (is_table_of_parts (dump, &dump->classes[type]))
      hs_heap_edit_type (dump->heap, type)->flags |= HS_TYPE_COLLECTION_PART;
}

bool
hs_java_attach (HsHprof *dump, HsProgress *progress, GError **error)
{
  HsJava *java = dump->java = g_new0 (HsJava, 1);

  if (!hs_java_matches_init (&java->collections, dump, hs_java_collection_patterns, error) ||
      !hs_java_matches_init (&java->nodes, dump, hs_java_node_patterns, error) ||
      !hs_java_matches_init (&java->values, dump, hs_java_value_patterns, error) ||
      !hs_java_matches_init (&java->lives, dump, hs_java_life_patterns, error) ||
      !hs_java_matches_init (&java->bookkeeping, dump, hs_java_bookkeeping_patterns, error) ||
      !hs_java_count_collections (dump, progress, error))
    return false;

  flag_types (dump, java);
  dump->ops.preview = hs_java_preview;
  dump->ops.builder_text = hs_java_builder_text;
  dump->ops.collection = hs_java_collection;
  dump->ops.entries = hs_java_entries;
  dump->ops.threads = hs_java_threads;
  dump->ops.destroyed_as = hs_java_destroyed_as;
  dump->ops.queued_for_finalizer = hs_java_queued_for_finalizer;
  hs_java_report_bitmap_copies (dump);
  return true;
}
