#include "hs-dotnet.h"

#include "base/hs-error.h"
#include "support/hs-test-overwrite.h"

static HsHeap *
open_bytes (GBytes *given)
{
  g_autoptr (GBytes) bytes = given;
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (bytes);
  g_autoptr (GError) error = NULL;
  HsHeap *heap = hs_heap_open_mapped (file, "core", NULL, NULL, &error);

  g_assert_no_error (error);
  return heap;
}

static void
test_refuses_heapless (const void *name)
{
  g_autofree char *path = hs_dotnet_dump (name);
  g_autoptr (GError) error = NULL;

  if (path == NULL)
    return;
  g_assert_null (hs_heap_open (path, NULL, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
  hs_test_assert_holds (error->message, "Mini or Triage");
}

/* Only the main thread's stack and a few other pages come this late in the file. */
static void
test_cut (void)
{
  g_autoptr (HsHeap) whole = hs_dotnet_open ("10-shared-workstation-heap");

  if (whole == NULL)
    return;

  g_autoptr (HsHeap) cut =
      open_bytes (g_bytes_new_static (whole->file->data, whole->file->size - 100001));
  g_assert_false (cut->complete);
  hs_test_assert_warns (cut, "cut short");
  g_assert_cmpmem (&cut->total, sizeof (HsTally), &whole->total, sizeof (HsTally));
}

/* createdump keeps nearly all metadata even in a Heap dump, so here it is spoilt. */
static void
test_names_from_files (const void *name)
{
  g_autoptr (HsHeap) whole = hs_dotnet_open (name);

  if (whole == NULL)
    return;

  const size_t size = whole->file->size;
  uint8_t *copy = g_memdup2 (whole->file->data, size);
  for (uint8_t *at = copy; (at = memmem (at, size - (size_t) (at - copy), "BSJB", 4)) != NULL;)
    *at = 0;

  g_autoptr (HsHeap) heap = open_bytes (g_bytes_new_take (copy, size));
  g_assert_nonnull (hs_test_fact (heap, "assemblies_from_files"));
  g_assert_cmpuint (hs_heap_n_types (heap), ==, hs_heap_n_types (whole));
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    if (strstr (hs_heap_type (whole, type)->name, ".Made") == NULL) /* Emitted, so in no file. */
      g_assert_cmpstr (hs_heap_type (heap, type)->name, ==, hs_heap_type (whole, type)->name);
}

/* Such a core has no page of an assembly that the process did not write to, so not its header. */
static void
test_gcore (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;
  g_assert_nonnull (hs_test_fact (heap, "assemblies_matched_by_tables"));
  g_assert_cmpuint (
      hs_test_follow (
          heap,
          hs_dotnet_instance (
              heap,
              "System.Collections.Generic.Dictionary<Subject.HeldAsKey, Subject.HeldAsValue>"),
          "_entries"),
      ==,
      hs_dotnet_instance (
          heap,
          "System.Collections.Generic.Dictionary<Subject.HeldAsKey, Subject.HeldAsValue>+Entry[]"));
}

/* Opening is the test: it must find the dump complete. sweep-idle does so with a hundred. */
static void
test_idle (void)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open ("10-shared-workstation-idle");

  if (heap != NULL)
    g_assert_cmpuint (hs_test_tally (heap, "System.Threading.Barrier").count, ==, 1);
}

static void
test_overwritten_while_open (void)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open ("10-shared-workstation-heap");

  if (heap == NULL)
    return;

  g_autoptr (GBytes) bytes = g_bytes_new_static (heap->file->data, heap->file->size);
  hs_test_overwrite_while_open (bytes, g_test_thorough () ? 100 : 5);
}

void
hs_add_damage_tests (void)
{
  static const char *const with_files[] = { "10-shared-workstation-heap",
                                            "10-single-workstation-full", "8-contained-server-heap",
                                            NULL };
  static const char *const heapless[] = { "10-shared-workstation-mini",
                                          "10-shared-workstation-triage",
                                          "8-contained-workstation-mini", NULL };
  static const char *const from_gcore[] = { "10-shared-workstation-gcore", NULL };
  static const char *const more_from_gcore[] = { "10-single-workstation-gcore",
                                                 "9-contained-workstation-gcore",
                                                 "8-contained-workstation-gcore", NULL };

  hs_dotnet_add_tests ("gcore", from_gcore, test_gcore);
  if (g_test_thorough ())
    hs_dotnet_add_tests ("gcore", more_from_gcore, test_gcore);
  g_test_add_func ("/dotnet/idle", test_idle);
  g_test_add_func ("/dotnet/overwritten-while-open", test_overwritten_while_open);
  hs_dotnet_add_tests ("heapless", heapless, test_refuses_heapless);
  hs_dotnet_add_tests ("names-from-files", with_files, test_names_from_files);
  g_test_add_func ("/dotnet/cut", test_cut);
}
