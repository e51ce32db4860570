#include "cli/pinned-dumps.h"

#include "formats/hprof/android/hs-android-dump.h"
#include "support/hs-gcdump-writer.h"
#include "support/hs-test-core.h"

#define N_LINKS 12

/* Gives @object 4,000 bytes outside the heap. */
static void
register_native (HsAndroidDump *dump, uint64_t object)
{
  const uint64_t registry = hs_android_dump_class (dump, "libcore.util.NativeAllocationRegistry", 0,
                                                   16, HS_WRITER_FIELDS (OF (LONG, "size")));
  const uint64_t thunk =
      hs_android_dump_class (dump, "libcore.util.NativeAllocationRegistry$CleanerThunk", 0, 12,
                             HS_WRITER_FIELDS (REF ("this$0")));
  const uint64_t cleaner =
      hs_android_dump_class (dump, "sun.misc.Cleaner", 0, 20,
                             HS_WRITER_FIELDS (REF ("next"), REF ("referent"), REF ("thunk")));

  HS_DUMP_INSTANCE (dump, cleaner, 0, object,
                    HS_DUMP_INSTANCE (dump, thunk, HS_DUMP_INSTANCE (dump, registry, 4000)));
}

/* Two spaces, native memory, a list, equal strings and a chain. */
static GBytes *
write_android (void)
{
  HsAndroidDump dump = hs_android_dump_new (35, HS_DUMP_PLAIN);
  g_autoptr (HsHprofWriter) writer = dump.writer;
  const uint64_t link = hs_android_dump_class (&dump, "app.Link", 0, 16,
                                               HS_WRITER_FIELDS (REF ("name"), REF ("next")));
  const uint64_t list =
      hs_android_dump_class (&dump, "java.util.ArrayList", 0, 16,
                             HS_WRITER_FIELDS (REF ("elementData"), OF (INT, "size")));
  uint64_t head = 0;

  hs_hprof_writer_heap (writer, 'Z', "zygote");
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_UNKNOWN, hs_android_dump_string (&dump, 0, "early"),
                        0, 0);
  hs_hprof_writer_heap (writer, 'A', "app");
  for (int i = 0; i < N_LINKS; i++)
    head = HS_DUMP_INSTANCE (&dump, link, hs_android_dump_string (&dump, 0, "a link"), head);
  register_native (&dump, head);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL,
                        HS_DUMP_INSTANCE (&dump, list, HS_DUMP_ARRAY (&dump, head, 0, 0, 0), 1), 0,
                        0);
  return hs_hprof_writer_finish (writer);
}

GBytes *
pinned_dump_new (const char *runtime)
{
  if (g_str_equal (runtime, "android"))
    return write_android ();
  if (g_str_equal (runtime, "gcdump"))
    return hs_gcdump_writer_example (6);

  g_autoptr (HsTestCore) core = hs_test_core_new ();
  return hs_test_core_write (core);
}
