#include "diagram/hs-diagram-export.h"
#include "diagram/hs-scene-output.h"
#include "hs-diagram-tests.h"
#include "support/hs-test-files.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>

#define assert_holds(text, part) g_assert_nonnull (strstr (text, part))

static char *
export_and_read (const HsDiagram *diagram, const char *name)
{
  g_autofree char *path = hs_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  char *contents = NULL;

  hs_diagram_export (diagram, path, &error);
  g_assert_no_error (error);
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  return contents;
}

static void
start_element_cb (GMarkupParseContext *context, const char *name, const char **attributes,
                  const char **values, void *words, GError **error)
{
  static const char *const known[] = { "svg", "title", "defs", "pattern", "rect", "text", NULL };

  g_assert_true (g_strv_contains (known, name));
}

static void
text_cb (GMarkupParseContext *context, const char *text, size_t length, void *words, GError **error)
{
  g_string_append_len (words, text, (gssize) length);
}

/* Parses the SVG, and returns its text: a line for each label. */
static char *
export_words (const HsDiagram *diagram)
{
  static const GMarkupParser parser = { .start_element = start_element_cb, .text = text_cb };
  g_autofree char *svg = export_and_read (diagram, "diagram.svg");
  GString *words = g_string_new (NULL);
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, words, NULL);

  g_assert_true (g_markup_parse_context_parse (context, svg, -1, NULL));
  g_assert_true (g_markup_parse_context_end_parse (context, NULL));
  return g_string_free (words, FALSE);
}

static void
test_svg_stands_alone (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autofree char *words = export_words (diagram);

  assert_holds (words, "\ncom.example.Order\n");
  assert_holds (words, "\n0x1000 · 40 bytes · size confirmed, offsets computed\n");
  assert_holds (words, diagram->runtime);
  assert_holds (words, "\nHeader 12\nValues 15\nReferences 8\nGaps 1\nPadding 4\n");
  assert_holds (words, "\n5 of 40 bytes hold nothing.\n");

  /* Too long for its one byte. */
  assert_holds (words, "…\n");
  assert_holds (words, "\n26: byte numberOfRemindersSent = 1\n");
}

static void
test_svg_states_the_sum (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_struct_layout ());
  g_autofree char *words = export_words (diagram);

  assert_holds (words, "16 + 28 = 44, aligned to 48");
  assert_holds (words, "share their bytes");
  assert_holds (words, "44 bytes, 48 with alignment");
}

static void
test_every_field_is_named (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_wide_layout (2001));
  g_autofree char *words = export_words (diagram);
  g_autofree char *text = hs_diagram_to_text (diagram);
  const char *in_words = words;
  const char *in_text = text;

  for (int i = 0; i < 2001; i++)
    {
      g_autofree char *name = g_strdup_printf ("field%d", i);

      g_assert_nonnull (in_words = strstr (in_words, name));
      g_assert_nonnull (in_text = strstr (in_text, name));
    }
}

static void
test_hostile_names_stay_text (void)
{
  const char *name = "</text><script>&\"\x1b[2J\n\xe2\x80\xae\xff";
  g_autofree char *huge = g_strnfill (65535, 'W');
  HsLayout *layout = hs_layout_new (name, 0, 0, 16);

  hs_layout_add (
      layout, NULL,
      &(HsSpan){ .size = 8, .kind = HS_SPAN_FIELD, .name = name, .type = name, .owner = name });
  hs_layout_add (layout, NULL,
                 &(HsSpan){ .offset = 8, .size = 8, .kind = HS_SPAN_FIELD, .name = huge });

  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (layout);
  g_autofree char *words = export_words (diagram);
  g_autofree char *text = hs_diagram_to_text (diagram);
  assert_holds (words, "</text><script>&\"\\u001b[2J\\n\\u202e\xef\xbf\xbd");
  g_assert_true (g_utf8_validate (text, -1, NULL));
  g_assert_null (strchr (text, '\x1b'));
}

static uint32_t
pixel_at (cairo_surface_t *image, double x, double y)
{
  const uint8_t *row = cairo_image_surface_get_data (image) +
                       (ptrdiff_t) (2 * y) * cairo_image_surface_get_stride (image);

  return ((const uint32_t *) (const void *) row)[(int) (2 * x)] & 0xffffff;
}

static void
test_png_shows_the_scene (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autoptr (HsScene) scene = hs_scene_for_export (hs_diagram_draw, diagram);
  g_autofree char *path = hs_test_scratch_path ("Order.PNG");
  const HsPalette palette = hs_palette (false, false);

  g_assert_true (hs_diagram_export (diagram, path, NULL));

  cairo_surface_t *image = cairo_image_surface_create_from_png (path);
  g_assert_cmpint (cairo_image_surface_get_width (image), ==, (int) (2 * scene->width));
  g_assert_cmpint (cairo_image_surface_get_height (image), ==, (int) (2 * scene->height));
  g_assert_cmphex (pixel_at (image, 1, 1), ==, 0xffffff);
  for (guint i = 0; i < scene->cells->len; i++)
    {
      const HsCell *cell = &g_array_index (scene->cells, HsCell, i);
      const HsUse use = g_array_index (diagram->drawn, HsPart, cell->item).use;

      if (use < HS_USE_GAPS)
        g_assert_cmphex (pixel_at (image, cell->rect.x + 8, cell->rect.y + 3), ==,
                         palette.tints[hs_use_tint (use)].fill);
    }
  cairo_surface_destroy (image);
}

static void
test_text_is_a_table (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_struct_layout ());
  g_autofree char *text = hs_diagram_to_text (diagram);

  assert_holds (text, "Offset  Size  Kind     Type   Name               Declared by  Value\n"
                      "    -8     8  header          object header\n"
                      "     0     8  header          MethodTable\n"
                      "     8    16  field    Line   edge               Shape\n"
                      "     8     8  field    Point    start            Shape\n"
                      "     8     4  field    int        x              Shape        -5\n");
  assert_holds (text, "\nHeader 16 · Values 22 · Gaps 6 · Padding 4\n");
}

static void
test_a_failure_keeps_the_old_file (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autofree char *path = hs_test_write_file ("old.svg", "old", 3);
  g_autoptr (HsScene) scene = hs_scene_for_export (hs_diagram_draw, diagram);
  g_autoptr (GError) error = NULL;
  g_autofree char *contents = NULL;
  struct rlimit limit;
  GStatBuf status;

  /* As on a full disk. */
  g_assert_cmpint (getrlimit (RLIMIT_FSIZE, &limit), ==, 0);
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 100, limit.rlim_max });
  const bool is_saved = hs_scene_save (scene, path, &error);
  setrlimit (RLIMIT_FSIZE, &limit);

  g_assert_false (is_saved);
  g_assert_true (g_str_has_prefix (error->message, path));
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, "old");

  g_chmod (path, 0600);
  g_assert_true (hs_scene_save (scene, path, NULL));
  g_stat (path, &status);
  g_assert_cmpint (status.st_size, >, 1000);
  g_assert_cmpint (status.st_mode & 0777, ==, 0600);
}

static void
test_other_extensions_are_refused (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autofree char *path = hs_test_scratch_path ("shop.hprof");
  g_autoptr (GError) error = NULL;

  g_assert_false (hs_diagram_export (diagram, path, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

/* Compiles such a locale, as none may be installed. */
static bool
use_decimal_comma (void)
{
  const char *rules =
      "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n";
  g_autofree char *source = hs_test_write_file ("comma.def", rules, strlen (rules));
  g_autofree char *locale = hs_test_scratch_path ("comma");
  g_autofree char *folder = g_path_get_dirname (locale);
  const char *argv[] = { "localedef", "--quiet", "--force", "--inputfile", source, locale, NULL };

  g_setenv ("LOCPATH", folder, TRUE);
  return g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                       NULL, NULL) &&
         setlocale (LC_NUMERIC, "comma") != NULL;
}

static void
test_geometry_ignores_the_locale (void)
{
  g_autoptr (HsDiagram) diagram = hs_test_diagram_take (hs_test_order_layout ());
  g_autofree char *plain = export_and_read (diagram, "plain.svg");

  if (!use_decimal_comma ())
    {
      g_test_skip ("localedef cannot compile a locale here");
      return;
    }
  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");

  g_autofree char *german = export_and_read (diagram, "german.svg");
  setlocale (LC_NUMERIC, "C");
  assert_holds (plain, ".5\"");
  g_assert_cmpstr (german, ==, plain);
}

void
hs_add_export_tests (void)
{
  g_test_add_func ("/export/svg-stands-alone", test_svg_stands_alone);
  g_test_add_func ("/export/svg-states-the-sum", test_svg_states_the_sum);
  g_test_add_func ("/export/every-field-is-named", test_every_field_is_named);
  g_test_add_func ("/export/hostile-names-stay-text", test_hostile_names_stay_text);
  g_test_add_func ("/export/png-shows-the-scene", test_png_shows_the_scene);
  g_test_add_func ("/export/text-is-a-table", test_text_is_a_table);
  g_test_add_func ("/export/a-failure-keeps-the-old-file", test_a_failure_keeps_the_old_file);
  g_test_add_func ("/export/other-extensions-are-refused", test_other_extensions_are_refused);
  g_test_add_func ("/export/geometry-ignores-the-locale", test_geometry_ignores_the_locale);
}
