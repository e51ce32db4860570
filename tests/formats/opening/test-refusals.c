#include "opening.h"

#define START(bytes) (bytes), sizeof (bytes) - 1

static const struct
{
  const char *start;
  size_t size;
  const char *what;
  const char *instead;
} files[] = {
  { START ("\0\x12portable heap dump\0\0\0\6"), "OpenJ9", "Memory Analyzer" },
  { START ("FLR\0\0\2\0\1"), "Flight Recorder", "Mission Control" },
  { START ("{\"snapshot\":{\"meta\":{\"node_fields\":["), "V8", "developer tools" },
  { START ("{\n  \"snapshot\": {\n    \"meta\": {\n      \"node_fields\": ["), "V8",
    "developer tools" },
  { START ("JAVA PROFILE 1.0.1, created Mon Jan  1 00:00:00 2018\n"), "text HPROF", "format=b" },
  { START ("4711:\n2024-01-01 00:00:00\nFull thread dump OpenJDK 64-Bit"), "thread dump",
    "GC.heap_dump" },
  { START ("\"main\" #1 prio=5\n   java.lang.Thread.State: RUNNABLE"), "thread dump",
    "GC.heap_dump" },
  { START (" num     #instances         #bytes  class name"), "histogram", "GC.heap_dump" },
  { START ("#\n# There is insufficient memory for the Java Runtime Environment"), "crash log",
    "HeapDumpOn" },
  { START ("\xef\xbb\xbf\n <!DOCTYPE HTML>"), "HTML page", "download the dump again" },
  { START ("<?xml version=\"1.0\"?>\n<html>"), "HTML page", "download the dump again" },
  { START ("version https://git-lfs.github.com/spec/v1\noid sha256:"), "Git LFS", "git lfs pull" },
  { START ("Nettrace\x14\0\0\0!FastSerialization.1"), ".NET trace", "dotnet-dump collect" },
  { START ("MDMP\x93\xa7"), "Windows minidump", "dotnet-gcdump collect" },
  { START ("\xcf\xfa\xed\xfe\x0c\0\0\x01\0\0\0\0\x04\0\0\0"), "macOS core",
    "dotnet-gcdump collect" },
  { START ("Salted__12345678"), "encrypted", "Decrypt" },
  { START ("Rar!\x1a\x07\x01\0"), "RAR", "Unpack" },
  { START ("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0>\0"), "program", "dotnet-dump collect" },
};

static void
test_other_files (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autoptr (GBytes) plain = g_bytes_new_static (files[i].start, files[i].size);
      g_autoptr (GBytes) packed = pack_file ("gzip", plain);

      assert_refused (plain, HS_ERROR_NOT_A_DUMP, files[i].what);
      assert_refused (plain, HS_ERROR_NOT_A_DUMP, files[i].instead);
      assert_refused (packed, HS_ERROR_NOT_A_DUMP, files[i].what);
    }
}

static void
test_empty_and_unknown (void)
{
  g_autoptr (GBytes) nothing = g_bytes_new_static ("", 0);
  g_autoptr (GBytes) letter = g_bytes_new_static ("Dear reader", 11);
  g_autoptr (GBytes) zip = pack ("zip", NULL, NULL, ENTRIES ({ "heap.hprof", letter }));
  g_autoptr (GBytes) empty_zip = pack ("zip", NULL, NULL, (const Entry[]){ { 0 } });

  assert_refused (nothing, HS_ERROR_NOT_A_DUMP, "empty");
  assert_refused (letter, HS_ERROR_NOT_A_DUMP, "not a heap dump");
  assert_refused (zip, HS_ERROR_NOT_A_DUMP, "no heap dump is packed in it");
  assert_refused (empty_zip, HS_ERROR_NOT_A_DUMP, "no heap dump is packed in it");
}

static void
test_encrypted_archive (void)
{
  static const char *const ciphers[] = { "encryption=zipcrypt", "encryption=aes256" };
  g_autoptr (GBytes) dump = make_dump (5);

  for (size_t i = 0; i < G_N_ELEMENTS (ciphers); i++)
    {
      g_autoptr (GBytes) zip =
          pack ("zip", NULL, ciphers[i], ENTRIES ({ "a", dump }, { "b", dump }));

      assert_refused (zip, HS_ERROR_UNSUPPORTED, "encrypted archive. Unpack it with its password");
    }
}

static void
assert_path_is_refused (const char *path, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_heap_open (path, NULL, NULL, &error));
  g_assert_true (g_str_has_prefix (error->message, path));
  hs_test_assert_holds (error->message, words);
}

static void
test_not_a_file (void)
{
  g_autofree char *folder = hs_test_scratch_path (".");
  g_autofree char *absent = hs_test_scratch_path ("absent");

  assert_path_is_refused (folder, "This is a folder");
  assert_path_is_refused (absent, g_strerror (ENOENT));
  assert_path_is_refused ("/dev/null", "empty");
  assert_path_is_refused ("/dev/zero", "not a heap dump");
}

static void
test_dump_that_quotes_a_page (void)
{
  g_autoptr (GBytes) dump = make_dump (5);
  g_autoptr (GBytes) record = g_bytes_new_static (START ("\1\0\0\0\0\0\0\0\x1f"
                                                         "12345678<html> Full thread dump"));
  g_autoptr (GBytes) both = join (dump, record);
  g_autoptr (HsHeap) heap = try_open (both, 0, NULL);

  assert_is_dump (heap, 5);
}

void
add_refusal_tests (void)
{
  g_test_add_func ("/refusals/other-files", test_other_files);
  g_test_add_func ("/refusals/empty-and-unknown", test_empty_and_unknown);
  g_test_add_func ("/refusals/encrypted-archive", test_encrypted_archive);
  g_test_add_func ("/refusals/not-a-file", test_not_a_file);
  g_test_add_func ("/refusals/dump-that-quotes-a-page", test_dump_that_quotes_a_page);
}
