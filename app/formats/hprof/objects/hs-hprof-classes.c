/* Reads the class records, and makes up the classes that the dump needs and lacks. Types are
 * numbered by id, so neither the order of the records nor the number of threads changes them. */

#include "base/hs-limits.h"
#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-model.h"
#include "formats/hprof/records/hs-hprof-parse.h"

#include <glib/gi18n.h>

typedef struct
{
  HsHprof *dump;
  HsHprofTables *tables;
  HsProgress *progress;
  HsIdMap field_names; /* By a string's id, its index in @texts + 1. */
  GPtrArray *texts;
} Reader;

static void
clear_reader (Reader *reader)
{
  hs_id_map_clear (&reader->field_names);
  g_ptr_array_unref (reader->texts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, clear_reader)

/* Sets @text to NULL if the dump has no such string. */
static bool
read_name (const HsHprof *dump, uint64_t id, char **text, GError **error)
{
  const HsCursor bytes = hs_hprof_string_bytes (dump, id);

  if (hs_cursor_left (&bytes) > HS_MAX_NAME_BYTES)
    {
      g_autofree char *limit = hs_format_count (HS_MAX_NAME_BYTES);
      g_autofree char *message =
          g_strdup_printf (_ ("A name is longer than the limit of %s bytes"), limit);

      return hs_hprof_fail (error, HS_ERROR_LIMIT, bytes.position, message);
    }
  *text = hs_hprof_string (dump, id, HS_MAX_NAME_BYTES);
  return true;
}

/* The name that the load record gives the class; NULL if there is none. */
static bool
read_class_name (const HsHprof *dump, uint64_t id, char **name, GError **error)
{
  const uint64_t position = hs_id_map_get (&dump->tables->class_names, id);
  HsCursor cursor = hs_hprof_cursor (dump, position);
  g_autofree char *written = NULL;

  if (position != 0 &&
      !read_name (dump, hs_hprof_take_id (&cursor, dump->id_size), &written, error))
    return false;
  *name = written != NULL && *written != '\0' ? hs_hprof_class_name (written) : NULL;
  return true;
}

static char *
make_up_name (uint64_t id, bool is_array)
{
  return g_strdup_printf ("unknown-class-0x%" G_GINT64_MODIFIER "x%s", id, is_array ? "[]" : "");
}

static const char *
read_field_name (Reader *reader, uint64_t id, GError **error)
{
  const uint64_t known = hs_id_map_get (&reader->field_names, id);
  g_autofree char *text = NULL;

  if (known != 0)
    return reader->texts->pdata[known - 1];
  if (!read_name (reader->dump, id, &text, error) ||
      !hs_id_map_set (&reader->field_names, id, reader->texts->len + 1, error))
    return NULL;
  if (text == NULL)
    {
      reader->tables->bad_records.n_missing_names++;
      text = g_strdup_printf ("unknown-field-0x%" G_GINT64_MODIFIER "x", id);
    }

  const char *name = hs_heap_keep_name (reader->dump->heap, text);
  g_ptr_array_add (reader->texts, (void *) name);
  return name;
}

static HsTypeId
add_class (HsHprof *dump, const HsHprofClass *made, GError **error)
{
  static HsHprofField no_fields[1];
  HsHprofTables *tables = dump->tables;
  const HsTypeId type = hs_heap_add_type (dump->heap, made->name, error);

  if (type == HS_NO_TYPE || !hs_vector_append (&tables->classes, made, 1, sizeof *made, error))
    return HS_NO_TYPE;
  dump->classes = tables->classes.items;
  dump->n_classes = type + 1;

  HsHprofClass *klass = &dump->classes[type];
  klass->name = hs_heap_type (dump->heap, type)->name;
  klass->element = hs_hprof_element_of (klass->name);
  klass->object = HS_NO_OBJECT;
  klass->super = HS_NO_TYPE;
  klass->fields = klass->statics = no_fields; /* Adding even 0 to NULL is undefined. */

  const HsTypeId namesake = hs_hprof_find_class (dump, klass->name);
  if (namesake == HS_NO_TYPE ||
      (dump->classes[namesake].loader_id != 0 && klass->loader_id == 0 && !klass->is_placeholder))
    g_hash_table_insert (tables->classes_by_name, (void *) klass->name,
                         GUINT_TO_POINTER (type + 1));
  if (klass->id != 0 && hs_hprof_class_with_id (dump, klass->id) == HS_NO_TYPE &&
      !hs_id_map_set (&tables->classes_by_id, klass->id, type + 1, error))
    return HS_NO_TYPE;
  return type;
}

static bool
read_fields (Reader *reader, HsCursor *cursor, bool are_static, uint32_t *count, GError **error)
{
  const uint32_t id_size = reader->dump->id_size;

  *count = 0;
  for (uint32_t left = hs_cursor_be16 (cursor); left > 0; left--, ++*count)
    {
      const uint64_t name_id = hs_hprof_take_id (cursor, id_size);
      HsHprofField field = { .basic = hs_cursor_u8 (cursor), .owner = reader->dump->n_classes };
      const uint32_t size = hs_hprof_basic_size (field.basic, id_size);

      /* The scan found the record whole, but the file may have changed since. */
      if (size == 0)
        break;
      field.position = cursor->position;
      if (are_static)
        hs_cursor_take (cursor, size);
      field.name = field.shown_name = read_field_name (reader, name_id, error);
      if (field.name == NULL ||
          !hs_vector_append (&reader->tables->fields, &field, 1, sizeof field, error))
        return false;
    }
  return true;
}

static bool
read_class (Reader *reader, HsIdPair record, GError **error)
{
  HsHprof *dump = reader->dump;
  const uint32_t id_size = dump->id_size;
  HsCursor cursor = hs_hprof_cursor (dump, record.value + 1 + id_size + 4);
  HsHprofClass klass = { .id = record.id };
  g_autofree char *name = NULL;
  uint32_t n_constants;

  klass.super_id = hs_hprof_take_id (&cursor, id_size);
  klass.loader_id = hs_hprof_take_id (&cursor, id_size);
  klass.signers_id = hs_hprof_take_id (&cursor, id_size);
  klass.domain_id = hs_hprof_take_id (&cursor, id_size);
  hs_cursor_take (&cursor, 2ULL * id_size);
  klass.stated_size = hs_cursor_be32 (&cursor);
  hs_hprof_skip_members (&cursor, id_size, 2, true, &n_constants);
  if (!read_fields (reader, &cursor, true, &klass.n_statics, error) ||
      !read_fields (reader, &cursor, false, &klass.n_fields, error) ||
      !read_class_name (dump, klass.id, &name, error))
    return false;
  if (name == NULL)
    {
      reader->tables->bad_records.n_missing_names++;
      name = make_up_name (klass.id, false);
    }
  klass.name = name;
  return add_class (dump, &klass, error) != HS_NO_TYPE;
}

/* Of several records for one class, the first counts. */
static bool
read_class_records (Reader *reader, const HsVector *records, GError **error)
{
  const HsIdPair *pairs = records->items;
  uint64_t n_classes = 0;

  for (uint64_t i = 0; i < records->length; i++)
    n_classes += i == 0 || pairs[i].id != pairs[i - 1].id;
  if (!hs_heap_check_type_count (n_classes, error))
    return false;
  hs_progress_begin (reader->progress, _ ("Reading classes"), records->length);
  for (uint64_t i = 0; i < records->length; i++)
    {
      if (!hs_progress_advance (reader->progress, 1))
        return hs_progress_check (reader->progress, error);
      if ((i == 0 || pairs[i].id != pairs[i - 1].id) && !read_class (reader, pairs[i], error))
        return false;
    }

  HsHprofField *fields = reader->tables->fields.items;
  for (uint32_t i = 0; i < reader->dump->n_classes && fields != NULL; i++)
    {
      HsHprofClass *klass = &reader->dump->classes[i];

      klass->statics = fields;
      klass->fields = fields + klass->n_statics;
      fields = klass->fields + klass->n_fields;
    }
  return true;
}

static HsTypeId
add_placeholder (HsHprof *dump, uint64_t id, const char *name, GError **error)
{
  const HsTypeId root = hs_hprof_find_class (dump, "java.lang.Object");
  const bool is_array = hs_hprof_element_of (name) != HS_HPROF_NO_BASIC;
  const HsHprofClass klass = {
    .id = id,
    .name = name,
    .super_id = root != HS_NO_TYPE ? dump->classes[root].id : 0,
    .is_placeholder = !is_array,
  };

  return add_class (dump, &klass, error);
}

static HsTypeId
ensure_class_named (HsHprof *dump, const char *name, GError **error)
{
  const HsTypeId type = hs_hprof_find_class (dump, name);

  return type != HS_NO_TYPE ? type : add_placeholder (dump, 0, name, error);
}

static HsTypeId
ensure_class_with_id (HsHprof *dump, uint64_t id, bool is_array, GError **error)
{
  const HsTypeId type = hs_hprof_class_with_id (dump, id);
  g_autofree char *name = NULL;

  if (type != HS_NO_TYPE)
    return type;
  if (!read_class_name (dump, id, &name, error))
    return HS_NO_TYPE;

  /* The name of an array class says all that its record would. */
  if (name == NULL || hs_hprof_element_of (name) == HS_HPROF_NO_BASIC)
    dump->tables->bad_records.n_missing_classes++;
  if (name == NULL)
    name = make_up_name (id, is_array);
  return add_placeholder (dump, id, name, error);
}

static HsTypeId
ensure_array_of (HsHprof *dump, const char *element, GError **error)
{
  g_autofree char *name = g_strconcat (element, "[]", NULL);

  return ensure_class_named (dump, name, error);
}

static HsTypeId
resolve_kind (HsHprof *dump, const HsHprofKind *kind, GError **error)
{
  if (kind->tag == HS_HPROF_CLASS_DUMP)
    return ensure_class_named (dump, "java.lang.Class", error);
  if (kind->tag == HS_HPROF_PRIMITIVE_ARRAY || kind->tag == HS_HPROF_STRIPPED_ARRAY)
    return ensure_array_of (dump, hs_hprof_basic_name (kind->element), error);

  const bool is_array = kind->tag == HS_HPROF_OBJECT_ARRAY;
  const HsTypeId type = ensure_class_with_id (dump, kind->class_id, is_array, error);
  if (type == HS_NO_TYPE || dump->classes[type].element == kind->element)
    return type;

  /* The oldest dumpers give an array the class of its elements. */
  if (is_array)
    return ensure_array_of (dump, dump->classes[type].name, error);

  g_autofree char *name = make_up_name (kind->class_id, false);
  dump->tables->bad_records.n_missing_classes++;
  return ensure_class_named (dump, name, error);
}

static int
compare_kinds (const void *left, const void *right)
{
  const HsHprofKind *a = *(HsHprofKind *const *) left;
  const HsHprofKind *b = *(HsHprofKind *const *) right;

  /* Descending, so that a class with an id is made before one is looked for by name. */
  if (a->class_id != b->class_id)
    return HS_COMPARE (b->class_id, a->class_id);
  return a->tag != b->tag ? HS_COMPARE (a->tag, b->tag) : HS_COMPARE (a->element, b->element);
}

static bool
resolve_kinds (HsHprof *dump, const HsHprofScan *scan, HsProgress *progress, GError **error)
{
  g_auto (HsVector) used = { 0 };

  for (uint32_t worker = 0; worker < scan->n_scanners; worker++)
    for (uint64_t i = 0; i < scan->scanners[worker].kinds.length; i++)
      {
        HsHprofKind *kind = &hs_vector_at (&scan->scanners[worker].kinds, HsHprofKind, i);

        if (kind->used && !hs_vector_append (&used, &kind, 1, sizeof kind, error))
          return false;
      }
  hs_vector_sort (&used, sizeof (HsHprofKind *), compare_kinds);

  HsHprofKind **kinds = used.items;
  uint64_t n_classes = 0;
  for (uint64_t i = 0; i < used.length; i++)
    n_classes += i == 0 || kinds[i]->class_id != kinds[i - 1]->class_id;
  if (!hs_heap_check_type_count (n_classes, error))
    return false;
  for (uint64_t i = 0; i < used.length; i++)
    {
      const bool is_repeat = i > 0 && compare_kinds (&kinds[i - 1], &kinds[i]) == 0;

      kinds[i]->type = is_repeat ? kinds[i - 1]->type : resolve_kind (dump, kinds[i], error);
      if (kinds[i]->type == HS_NO_TYPE || !hs_progress_check (progress, error))
        return false;
    }
  return true;
}

static bool
resolve_supers (HsHprof *dump, GError **error)
{
  for (HsTypeId type = 0; type < dump->n_classes; type++)
    if (dump->classes[type].super_id != 0)
      {
        const HsTypeId super =
            ensure_class_with_id (dump, dump->classes[type].super_id, false, error);

        if (super == HS_NO_TYPE)
          return false;
        dump->classes[type].super = super;
      }
  return true;
}

bool
hs_hprof_read_classes (HsHprof *dump, HsHprofScan *scan, HsProgress *progress, GError **error)
{
  g_auto (Reader) reader = { dump, dump->tables, progress, .texts = g_ptr_array_new () };

  if (!read_class_records (&reader, &scan->classes, error) ||
      !resolve_kinds (dump, scan, progress, error) || !resolve_supers (dump, error))
    return false;
  dump->class_type = hs_hprof_find_class (dump, "java.lang.Class");
  dump->string_type = hs_hprof_find_class (dump, "java.lang.String");
  return hs_hprof_resolve_inheritance (dump, scan, error);
}
