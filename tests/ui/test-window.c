#include "hs-ui-tests.h"
#include "support/hs-hprof-writer.h"

#include <locale.h>

static uint64_t
add_root_class (HsHprofWriter *writer, const HsWriterClass *klass)
{
  const uint64_t id = hs_hprof_writer_class (writer, klass);

  hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, id, 0, 0);
  return id;
}

static uint64_t
add_class (HsHprofWriter *writer, const char *name, uint64_t super, const HsWriterField *fields)
{
  return add_root_class (writer,
                         &(HsWriterClass){ .name = name, .super = super, .fields = fields });
}

static uint64_t
add_items (HsHprofWriter *writer, uint64_t object, uint32_t n_items)
{
  const uint64_t item =
      add_class (writer, "demo/Item", object,
                 HS_WRITER_FIELDS ({ "id", HS_HPROF_INT, 0 }, { "payload", HS_HPROF_OBJECT, 0 }));
  const uint64_t array = add_class (writer, "[Ljava/lang/Object;", object, NULL);
  const uint64_t payload = hs_hprof_writer_primitive_array (writer, 0, HS_HPROF_BYTE, NULL, 1000);
  g_autofree uint64_t *items = g_new (uint64_t, n_items);

  for (uint32_t i = 0; i < n_items; i++)
    items[i] = hs_hprof_writer_instance (writer, ITEM_ADDRESS (i), item,
                                         HS_WRITER_VALUES (i, i == 0 ? payload : 0));
  return hs_hprof_writer_object_array (writer, 0, array, items, n_items);
}

GBytes *
demo_dump_new (uint32_t n_items, uint32_t n_links)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  const uint64_t object = add_class (writer, "java/lang/Object", 0, NULL);
  const uint64_t link =
      add_class (writer, "demo/Link", object, HS_WRITER_FIELDS ({ "next", HS_HPROF_OBJECT, 0 }));

  add_class (writer, "java/lang/Class", object, NULL);
  add_class (writer, "[B", object, NULL);
  for (uint32_t i = 0; i < n_links; i++)
    hs_hprof_writer_instance (writer, LINK_ADDRESS (i), link,
                              HS_WRITER_VALUES (i + 1 < n_links ? LINK_ADDRESS (i + 1) : 0));
  hs_hprof_writer_instance (writer, 0, add_class (writer, ODD_CLASS, object, NULL), NULL, 0);

  const HsWriterClass main_class = {
    .name = "demo/Main",
    .super = object,
    .statics = HS_WRITER_FIELDS ({ "items", HS_HPROF_OBJECT, add_items (writer, object, n_items) },
                                 { "chain", HS_HPROF_OBJECT, LINK_ADDRESS (0) }),
  };
  add_root_class (writer, &main_class);
  return hs_hprof_writer_finish (writer);
}

char *
write_demo_dump (const char *name, uint32_t n_items, uint32_t n_links)
{
  g_autoptr (GBytes) bytes = demo_dump_new (n_items, n_links);

  return hs_test_write_file (name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

HsHeap *
heap_of (HsWindow *window)
{
  return hs_session_get_heap (hs_window_get_session (window));
}

HsSelection
selection_of (HsWindow *window)
{
  return hs_session_get_selection (hs_window_get_session (window));
}

int64_t
figure_of (HsWindow *window, const char *title, const char *key)
{
  const HsRow *row = hs_ui_line (window, hs_ui_find_line (window, title))->row;

  g_assert_true (hs_row_get (row, key).kind != HS_CELL_NULL);
  return hs_row_get (row, key).integer;
}

int
main (int argc, char **argv)
{
  setlocale (LC_ALL, "");
  g_test_init (&argc, &argv, NULL);
  hs_ui_start ();
  add_journey_tests ();
  add_loading_tests ();
  add_table_tests ();
  add_chain_tests ();
  add_page_tests ();
  add_inspector_tests ();
  add_pinned_tests ();

  const int status = g_test_run ();
  hs_ui_stop ();
  return status;
}
