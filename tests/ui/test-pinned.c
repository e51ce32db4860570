/* Compares each page's CSV export with tests/ui/pinned/. This guards against accidents; the other
 * tests say that the figures are right. To accept a change that is meant:
 *
 *   HEAPSIZER_REPIN=1 meson test -C _build pinned-tables */

#include "cli/pinned-dumps.h"
#include "hs-ui-tests.h"

#include <stdio.h>

#define FIRST_LINES 3

/* Appends the digest of the page's export, and its first lines. */
static void
pin_page (HsWindow *window, const char *name, GString *pins)
{
  g_autofree char *path = hs_test_scratch_path ("pinned.csv");
  g_autofree char *csv = NULL;

  hs_ui_activate (window, "win.export-table", NULL);
  hs_ui_choose_file (path);
  g_assert_true (g_file_get_contents (path, &csv, NULL, NULL));
  g_assert_no_errno (remove (path));

  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, csv, -1);
  g_auto (GStrv) lines = g_strsplit (csv, "\n", -1);
  g_string_append_printf (pins, "$ %s: %u lines, %.12s\n", name, g_strv_length (lines) - 1, digest);
  for (int i = 0; i < FIRST_LINES && *lines[i] != '\0'; i++)
    g_string_append_printf (pins, "%s\n", lines[i]);
}

static void
pin_pages (HsWindow *window, const char *text, GString *pins)
{
  /* Which packages start open depends on whether the page or the retained sizes come first. */
  for (uint32_t position = 0; hs_snapshot_line (hs_ui_snapshot (window), position) != NULL;
       position++)
    if (hs_ui_line (window, position)->open)
      hs_ui_toggle (window, position);
  pin_page (window, "classes", pins);

  hs_ui_activate (window, "win.page", "dominators");
  for (uint32_t position = 0; position < 3; position++)
    hs_ui_toggle (window, position);
  pin_page (window, "dominators", pins);
  hs_ui_activate (hs_ui_page (window), "dominators.group-dominators", NULL);
  pin_page (window, "grouped dominators", pins);

  hs_ui_activate (window, "win.page", "waste");
  hs_ui_toggle (window, 1);
  pin_page (window, "waste", pins);

  hs_ui_activate (window, "win.page", "threads");
  hs_ui_toggle (window, 0);
  hs_ui_toggle (window, 1);
  pin_page (window, "threads", pins);

  hs_ui_activate (window, "win.page", "search");
  hs_ui_type (window, text);
  pin_page (window, "search", pins);
}

static void
check_pins (const char *name, const GString *pins)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "ui", "pinned", name, NULL);
  g_autofree char *pinned = NULL;

  if (g_getenv ("HEAPSIZER_REPIN") != NULL)
    g_assert_true (g_file_set_contents (path, pins->str, -1, NULL));
  g_assert_true (g_file_get_contents (path, &pinned, NULL, NULL));
  g_assert_cmpstr (pins->str, ==, pinned);
}

static void
test_hotspot (void)
{
  g_autofree char *path = hs_test_sample_dump ();
  g_autoptr (GString) pins = g_string_new (NULL);
  HsWindow *window = hs_ui_window_new (path);

  pin_pages (window, "Lisbon", pins);
  check_pins ("hotspot.txt", pins);
  hs_ui_window_close (window);
}

static void
test_android (void)
{
  g_autoptr (GBytes) dump = pinned_dump_new ("android");
  g_autofree char *path =
      hs_test_write_file ("android.hprof", g_bytes_get_data (dump, NULL), g_bytes_get_size (dump));
  g_autoptr (GString) pins = g_string_new (NULL);
  HsWindow *window = hs_ui_window_new (path);

  pin_pages (window, "link", pins);
  check_pins ("android.txt", pins);
  hs_ui_window_close (window);
}

static void
test_compare (void)
{
  g_autofree char *before = write_demo_dump ("before.hprof", 10, 30);
  g_autofree char *after = write_demo_dump ("after.hprof", 110, 20);
  g_autoptr (GString) pins = g_string_new (NULL);
  HsWindow *window = hs_ui_window_new (after);

  hs_ui_activate (window, "win.compare", NULL);
  hs_ui_choose_file (before);
  pin_page (window, "compare", pins);
  check_pins ("compare.txt", pins);
  hs_ui_window_close (window);
}

void
add_pinned_tests (void)
{
  g_test_add_func ("/pinned-tables/hotspot", test_hotspot);
  g_test_add_func ("/pinned-tables/android", test_android);
  g_test_add_func ("/pinned-tables/compare", test_compare);
}
