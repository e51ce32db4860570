#include "seeds.h"

#include "exercise.h"
#include "formats/opening/packer.h"
#include "support/hs-gcdump-writer.h"
#include "support/hs-test-core.h"

static GBytes *
make_gcdump_seed (uint32_t number)
{
  static const char *const names[] = {
    "System.Object",
    "System.Byte[] (Bytes > 1K,NoPtrs,ElemSize=1)",
    "[]c<System.Int32<,>>",
    "[RCW mscorlib!System.__ComObject RefCnt: 1]",
    "[CCW for A RefCnt: 1]",
    "Free",
    "",
    "[thread static vars]",
    "[static var A.b]",
    "System.String",
  };

  if (number == 0)
    return hs_gcdump_writer_example (6);

  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();
  writer->is_64_bit = number % 2;
  writer->has_deferred_names = number == 2;
  writer->multiplier = (float) number;
  writer->creator = NULL;
  writer->log = "exceeded the maximum number of node";
  for (uint32_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const uint32_t node = hs_gcdump_writer_add_object (
          writer, names[i], "v4.0_4\\mscorlib.dll", 16 + 400 * (int32_t) i, 0x1008 + 0x4000 * i);

      hs_gcdump_writer_add_child (writer, i % 4 == 3 ? HS_GCDUMP_WRITER_TOP : node - 1, node);
    }
  return hs_gcdump_writer_finish (writer);
}

static GBytes *
make_core_seed (uint32_t number)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  core->omitted[HS_AREA_METADATA] = number == 1;
  if (number == 2)
    core->runtime_path = "/nowhere/app";
  return hs_test_core_write (core);
}

static GBytes *
make_mapping_seed (uint32_t number)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16", "UTF-32" };
  static const char text[] = "# compiler: R8\n"
                             "com.example.Café -> a.a:\r\n"
                             "# {\"id\":\"sourceFile\",\"fileName\":\"Cafe.kt\"}\n"
                             "    int count -> a\n"
                             "    com.example.Cup[] cups -> a\n"
                             "    java.lang.String name -> a\n"
                             "    1:4:void pour(int,long):10:13 -> b\n"
                             "java.util.ArrayList -> a.b:\n"
                             "    java.lang.Object[] elementData -> a\n"
                             "    int size -> b\n";
  gsize size;
  char *bytes = g_convert (text, -1, encodings[number], "UTF-8", NULL, &size, NULL);

  return g_bytes_new_take (bytes, size);
}

static GBytes *
make_packed_seed (uint32_t number)
{
  static const char *const packings[][2] = {
    { "raw", "gzip" }, { "raw", "bzip2" },  { "raw", "xz" }, { "raw", "zstd" }, { "raw", "lz4" },
    { "pax", NULL },   { "ustar", "gzip" }, { "zip", NULL }, { "7zip", NULL },
  };
  g_autoptr (GBytes) dump = make_obfuscated_seed ();
  g_autoptr (GBytes) members = pack_in_members (dump, 500);
  const char *format = packings[number][0];

  return pack (format, packings[number][1], NULL,
               g_str_equal (format, "raw") ? ENTRIES ({ "a", dump })
                                           : ENTRIES ({ "a", dump }, { "b/c.gz", members }));
}

const SeedKind seed_kinds[] = {
  { "hotspot", "hprof", make_hotspot_seed, exercise_dump, 24 },
  { "android", "hprof", make_android_seed, exercise_dump, 24 },
  { "gcdump", "gcdump", make_gcdump_seed, exercise_dump, 3 },
  { "clr", "clr", make_core_seed, exercise_dump, 3 },
  { "mapping", "mapping", make_mapping_seed, exercise_mapping, 3 },
  { "packed", "packed", make_packed_seed, exercise_packed, 9 },
  { 0 },
};
