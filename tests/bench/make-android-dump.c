/* Writes an ART dump of any size, as no device is at hand to make one: a tree of nodes that each
 * hold an inline string and a byte array. Usage: make-android-dump OBJECTS OUT.hprof */

#include "support/hs-hprof-writer.h"

#include <stdlib.h>

#define CLASS_ADDRESS(n) (0x70000000U + 0x1000U * (n))
#define FIRST_ADDRESS 0x12c00000U
#define NODE_BYTES 24U
#define STRING_BYTES 24U
#define ARRAY_BYTES 32U
#define GROUP_BYTES (NODE_BYTES + STRING_BYTES + ARRAY_BYTES)
#define GROUPS_IN_A_SEGMENT 32U

enum
{
  OBJECT = 1,
  CLASS,
  STRING,
  BYTES,
  NODE,
};

static void
write_class (HsHprofWriter *writer, uint32_t number, const char *name, uint32_t size,
             const HsWriterField *fields)
{
  hs_hprof_writer_class (writer,
                         &(HsWriterClass){ .id = CLASS_ADDRESS (number),
                                           .name = name,
                                           .super = number == OBJECT ? 0 : CLASS_ADDRESS (OBJECT),
                                           .instance_size = size,
                                           .fields = fields });
}

static void
write_classes (HsHprofWriter *writer)
{
  write_class (writer, OBJECT, "java.lang.Object", 8,
               HS_WRITER_FIELDS ({ "shadow$_klass_", HS_HPROF_OBJECT, 0 },
                                 { "shadow$_monitor_", HS_HPROF_INT, 0 }));
  write_class (writer, CLASS, "java.lang.Class", 120, NULL);
  write_class (writer, STRING, "java.lang.String", 16,
               HS_WRITER_FIELDS ({ "count", HS_HPROF_INT, 0 }, { "hash", HS_HPROF_INT, 0 },
                                 { "value", HS_HPROF_OBJECT, 0 }));
  write_class (writer, BYTES, "byte[]", 0, NULL);
  write_class (writer, NODE, "com.example.Node", NODE_BYTES,
               HS_WRITER_FIELDS ({ "data", HS_HPROF_OBJECT, 0 }, { "left", HS_HPROF_OBJECT, 0 },
                                 { "name", HS_HPROF_OBJECT, 0 }, { "right", HS_HPROF_OBJECT, 0 }));
}

static uint64_t
node_address (uint64_t group, uint64_t n_groups)
{
  return group < n_groups ? FIRST_ADDRESS + group * GROUP_BYTES : 0;
}

static void
write_group (HsHprofWriter *writer, uint64_t group, uint64_t n_groups)
{
  const uint64_t node = node_address (group, n_groups);
  const uint64_t string = node + NODE_BYTES;
  const uint64_t array = string + STRING_BYTES;
  char text[16];

  g_snprintf (text, sizeof text, "%08x", (unsigned) group);
  hs_hprof_writer_instance (writer, node, CLASS_ADDRESS (NODE),
                            HS_WRITER_VALUES (array, node_address (2 * group + 1, n_groups), string,
                                              node_address (2 * group + 2, n_groups),
                                              CLASS_ADDRESS (NODE)));
  hs_hprof_writer_instance (writer, string, CLASS_ADDRESS (STRING),
                            HS_WRITER_VALUES (8, 0, string + 16, CLASS_ADDRESS (STRING)));
  hs_hprof_writer_primitive_array (writer, string + 16, HS_HPROF_BYTE, text, 8);
  hs_hprof_writer_primitive_array (writer, array, HS_HPROF_BYTE, NULL, 20);
}

int
main (int argc, char **argv)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (4, 3);
  g_autoptr (GError) error = NULL;
  guint64 n_objects = 0;

  if (argc != 3 || !g_ascii_string_to_unsigned (argv[1], 10, 3, 30000000, &n_objects, NULL))
    {
      g_printerr ("usage: make-android-dump OBJECTS OUT.hprof\n");
      return 2;
    }
  hs_hprof_writer_heap (writer, 'A', "app");
  write_classes (writer);
  hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, FIRST_ADDRESS, 0, 0);
  for (uint64_t group = 0; group < n_objects / 3; group++)
    {
      if (group % GROUPS_IN_A_SEGMENT == 0)
        {
          hs_hprof_writer_segment (writer);
          hs_hprof_writer_heap (writer, 'A', "app");
        }
      write_group (writer, group, n_objects / 3);
    }

  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  if (g_file_set_contents (argv[2], g_bytes_get_data (bytes, NULL),
                           (gssize) g_bytes_get_size (bytes), &error))
    return EXIT_SUCCESS;
  g_printerr ("%s\n", error->message);
  return EXIT_FAILURE;
}
