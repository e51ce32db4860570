#include "hs-dotnet.h"

#include "heap/hs-describe.h"

const char *const hs_dotnet_each_version[] = {
  "10-shared-workstation-full",
  "9-contained-workstation-heap",
  "8-contained-server-heap",
  NULL,
};

static bool
has_sdk (void)
{
  g_autofree char *program = g_find_program_in_path ("dotnet");

  if (program != NULL)
    return true;
  if (g_strcmp0 (g_getenv ("CI"), "true") == 0)
    g_test_fail_printf ("the .NET 10 SDK is not installed");
  else
    g_test_skip ("the .NET 10 SDK is not installed");
  return false;
}

static bool
has_gcore (void)
{
  g_autofree char *program = g_find_program_in_path ("gcore");

  if (program == NULL)
    g_test_skip ("gdb is not installed");
  return program != NULL;
}

char *
hs_dotnet_dump (const char *name)
{
  const char *chosen = g_getenv ("HEAPSIZER_DOTNET_DUMPS");
  g_autofree char *folder = chosen != NULL
                                ? g_strdup (chosen)
                                : g_test_build_filename (G_TEST_BUILT, "dotnet-dumps", NULL);
  g_autofree char *script =
      g_test_build_filename (G_TEST_DIST, "runtimes", "dotnet", "make-dumps", NULL);
  const char *arguments[] = { script, folder, name, NULL };
  g_autoptr (GError) error = NULL;
  int status;

  if (!has_sdk () || (g_str_has_suffix (name, "-gcore") && !has_gcore ()))
    return NULL;
  if (g_spawn_sync (NULL, (char **) arguments, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL, NULL,
                    &status, &error))
    g_spawn_check_wait_status (status, &error);
  g_assert_no_error (error);
  return g_strdup_printf ("%s/%s.core", folder, name);
}

HsHeap *
hs_dotnet_open (const char *name)
{
  g_autofree char *path = hs_dotnet_dump (name);

  if (path == NULL)
    return NULL;

  HsHeap *heap = hs_test_open (path, NULL);
  g_assert_cmpstr (heap->warnings->len > 0 ? heap->warnings->pdata[0] : NULL, ==, NULL);
  g_assert_true (heap->complete);
  return heap;
}

HsAnalysis *
hs_dotnet_analyse (HsHeap *heap)
{
  g_autoptr (GError) error = NULL;
  HsAnalysis *analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);

  g_assert_no_error (error);
  return analysis;
}

static HsValue
take_field (GArray *given, const char *name)
{
  g_autoptr (GArray) fields = given;

  for (guint i = 0; i < fields->len; i++)
    if (g_str_equal (g_array_index (fields, HsField, i).name, name))
      return g_array_index (fields, HsField, i).value;
  g_error ("there is no field %s", name);
}

void
hs_dotnet_assert_field (const HsHeap *heap, GArray *fields, const char *name, const char *value)
{
  g_autofree char *described = hs_describe_value (heap, take_field (fields, name));

  g_assert_cmpstr (described, ==, value);
}

typedef struct
{
  const HsHeap *heap;
  const char *name;
  HsObject found;
} Lookup;

static bool
compare_key (HsValue key, HsValue value, void *data)
{
  Lookup *lookup = data;
  g_autofree char *text = hs_object_text (lookup->heap, key.object, 100);

  if (g_str_equal (text, lookup->name))
    lookup->found = value.object;
  return lookup->found == HS_NO_OBJECT;
}

HsObject
hs_dotnet_shape (const HsHeap *heap, const char *name)
{
  const HsValue map =
      take_field (hs_type_statics (heap, hs_test_type (heap, "Subject.Shapes")), "ByName");
  Lookup lookup = { heap, name, HS_NO_OBJECT };

  g_assert_cmpint (map.kind, ==, HS_VALUE_OBJECT);
  hs_object_each_entry (heap, map.object, compare_key, &lookup);
  if (lookup.found == HS_NO_OBJECT)
    g_error ("there is no shape “%s”", name);
  return lookup.found;
}

HsObject
hs_dotnet_instance (const HsHeap *heap, const char *type_name)
{
  const HsTypeId type = hs_test_type (heap, type_name);
  HsObject object = 0;

  g_assert_cmpuint (hs_test_tally (heap, type_name).count, ==, 1);
  while (hs_heap_type_id (heap, object) != type)
    object++;
  return object;
}

void
hs_dotnet_add_tests (const char *prefix, const char *const *dumps, GTestDataFunc test)
{
  for (; *dumps != NULL; dumps++)
    {
      g_autofree char *path = g_strdup_printf ("/dotnet/%s/%s", prefix, *dumps);

      g_test_add_data_func (path, *dumps, test);
    }
}
