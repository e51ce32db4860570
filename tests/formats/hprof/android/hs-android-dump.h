#pragma once

#include "formats/hs-open.h"
#include "heap/hs-object.h"
#include "support/hs-hprof-writer.h"

/* Small dumps in the manner of each Android version's dumper. */

#define HS_DUMP_CLASS_SIZE 16U /* Of java.lang.Class here: the header, a name and flags. */

typedef struct
{
  HsHprofWriter *writer;
  uint32_t api_level;
  uint64_t object_class, string_class, array_class;
} HsAndroidDump;

typedef enum
{
  HS_DUMP_PLAIN = 0,
  HS_DUMP_WITHOUT_VERSION = 1 << 0, /* It has no android.os.Build$VERSION. */
  HS_DUMP_CONVERTED = 1 << 1,       /* Its revision is that of hprof-conv's output. */
  HS_DUMP_EARLY_ART = 1 << 2,       /* Android 4.4 runs ART instead of Dalvik. */
} HsAndroidDumpFlags;

HsAndroidDump hs_android_dump_new (uint32_t api_level, HsAndroidDumpFlags flags);

/* Writes a class with the statics that the dumper would make up, and @overhead bytes in the array
 * behind them. A superclass of 0 is java.lang.Object. */
uint64_t hs_android_dump_class_with (HsAndroidDump *dump, HsWriterClass klass, uint32_t overhead);

uint64_t hs_android_dump_class (HsAndroidDump *dump, const char *name, uint64_t super,
                                uint32_t size, const HsWriterField *fields);
uint64_t hs_android_dump_string (HsAndroidDump *dump, uint64_t id, const char *text);

/* Ends the dump, frees its writer and opens it. @mapping is the text of a mapping, or NULL. */
HsHeap *hs_android_dump_open (HsAndroidDump *dump, const char *mapping);

/* Instance fields. */
#define REF(name)            \
  {                          \
    name, HS_HPROF_OBJECT, 0 \
  }
#define OF(basic, name)       \
  {                           \
    name, HS_HPROF_##basic, 0 \
  }

#define HS_DUMP_INSTANCE(dump, class_id, ...) \
  hs_hprof_writer_instance ((dump)->writer, 0, (class_id), HS_WRITER_VALUES (__VA_ARGS__))
#define HS_DUMP_ARRAY(dump, ...)                                        \
  hs_hprof_writer_object_array ((dump)->writer, 0, (dump)->array_class, \
                                HS_WRITER_VALUES (__VA_ARGS__))

/* "0 class pointer, 4 monitor, 8 mKeys, 21 alignment padding, 24" */
void hs_assert_spans (const HsLayout *layout, const char *expected);
