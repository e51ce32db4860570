#include "base/hs-cursor.h"
#include "base/hs-error.h"
#include "base/hs-memory-budget.h"
#include "base/hs-parallel.h"
#include "base/hs-size-column.h"
#include "base/hs-text.h"
#include "base/hs-units.h"

static void
assert_text (char *actual, const char *expected)
{
  g_assert_cmpstr (actual, ==, expected);
  g_free (actual);
}

#define DECODE(literal, encoding) \
  hs_text_decode ((const uint8_t *) (literal), sizeof (literal) - 1, (encoding), 4)

static void
test_text_is_decoded (void)
{
  assert_text (DECODE ("caf\xe9", HS_ENCODING_LATIN1), "café");
  assert_text (DECODE ("abcde", HS_ENCODING_LATIN1), "abcd…");
  assert_text (DECODE ("\xed\xa0\xbd\xed\xb8\x80\xc0\x80", HS_ENCODING_UTF8), "😀␀");
  assert_text (DECODE ("\xf0\x9f\x98\x80", HS_ENCODING_UTF8), "😀");
  assert_text (DECODE ("\xff\xc1\x81z\xe2\x82", HS_ENCODING_UTF8), "��z�");
  assert_text (DECODE ("\x3d\xd8\x00\xde", HS_ENCODING_UTF16_LE), "😀");
  assert_text (DECODE ("\xd8\x3d\x00z\x00", HS_ENCODING_UTF16_BE), "�z�");
}

static void
test_text_is_made_harmless (void)
{
  assert_text (hs_text_escape ("a\x1b[2J\n\xc2\x9b\xff"), "a\\u001b[2J\\n\\u009b�");
  assert_text (hs_text_escape ("\xe2\x80\xae<&>\xe2\x80\xac"), "\\u202e<&>\\u202c");
  assert_text (hs_text_quote ("say \"\\\""), "\"say \\\"\\\\\\\"\"");
}

static void
test_text_is_measured_in_columns (void)
{
  g_assert_cmpuint (hs_text_width ("größe"), ==, 5);
  g_assert_cmpuint (hs_text_width ("a堆"), ==, 3);
  g_assert_cmpuint (hs_text_width ("e\u0301"), ==, 1);
}

static void
test_numbers_are_formatted (void)
{
  assert_text (hs_format_size (999), "999 B");
  assert_text (hs_format_size (1000), "1.0 kB");
  assert_text (hs_format_size (999960), "1.0 MB");
  assert_text (hs_format_size (UINT64_MAX), "18.4 EB");
  assert_text (hs_format_size_change (-1500), "−1.5 kB");
  assert_text (hs_format_count (999), "999");
  assert_text (hs_format_count (1402118), "1,402,118");
  assert_text (hs_format_count_change (INT64_MIN), "−9,223,372,036,854,775,808");
  assert_text (hs_format_share (1, 8), "12.5%");
  assert_text (hs_format_share (1, 2001), "<0.1%");
  assert_text (hs_format_share (1, 1999), "0.1%");
  assert_text (hs_bind_sizes ("3 Boxes hold 1.2 MB, or 8 B"),
               "3 Boxes hold 1.2\u00a0MB, or 8\u00a0B");
  assert_text (hs_format_share (0, 0), "0.0%");
}

static void
test_sizes_are_parsed (void)
{
  static const struct
  {
    const char *text;
    uint64_t bytes;
  } good[] = { { "0", 0 },          { "15B", 15 },          { "1.5 kB", 1500 },
               { "10M", 10000000 }, { "2GiB", 2ULL << 30 }, { "4.35mb", 4350000 } };
  static const char *const bad[] = { "",     "MB",        "-1",   "1e3",      "0x10",
                                     "1,5M", "3 parsecs", "1..2", "99999999T" };
  uint64_t bytes = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (good); i++)
    {
      g_assert_true (hs_parse_size (good[i].text, &bytes));
      g_assert_cmpuint (bytes, ==, good[i].bytes);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (hs_parse_size (bad[i], &bytes));
}

static void
test_cursor_stops_at_the_end (void)
{
  static const uint8_t bytes[] = { 1, 2, 3, 4, 5 };
  HsCursor cursor = hs_cursor_at (bytes, sizeof bytes, 0);

  g_assert_cmphex (hs_cursor_be16 (&cursor), ==, 0x0102);
  g_assert_cmphex (hs_cursor_le16 (&cursor), ==, 0x0403);
  g_assert_false (cursor.failed);
  g_assert_null (hs_cursor_take (&cursor, UINT64_MAX));
  g_assert_cmphex (hs_cursor_u8 (&cursor), ==, 0);
  g_assert_true (cursor.failed);
  g_assert_true (hs_cursor_at (bytes, sizeof bytes, 6).failed);
}

static void
test_vector_survives_every_backing (void)
{
  static const uint64_t budgets[] = { UINT64_MAX, 5 << 20, 0 };
  const uint32_t length = 3000000;

  for (size_t i = 0; i < G_N_ELEMENTS (budgets); i++)
    {
      g_auto (HsVector) vector = { 0 };

      hs_memory_budget_set (budgets[i]);
      for (uint32_t item = 0; item < length; item++)
        g_assert_true (hs_vector_append_u32 (&vector, item, NULL));
      vector.items = hs_big_resize (vector.items, length / 2, sizeof (uint32_t), NULL);
      vector.items = hs_big_resize (vector.items, length, sizeof (uint32_t), NULL);
      for (uint32_t item = 0; item < length; item++)
        g_assert_cmpuint (hs_vector_at (&vector, uint32_t, item), ==, item < length / 2 ? item : 0);
    }
  hs_memory_budget_set (UINT64_MAX);
}

static void
test_absurd_array_is_an_error (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (hs_big_new (uint64_t, UINT64_MAX / 4, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_NO_MEMORY);
}

static void
test_size_column_holds_64_bits (void)
{
  static const uint64_t sizes[] = { 0, 0x7fffffff, 0x80000000, 24, (uint64_t) 17 << 32 };
  HsSizeColumn column;

  g_assert_true (hs_size_column_init (&column, G_N_ELEMENTS (sizes), NULL));
  for (uint32_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    g_assert_true (hs_size_column_set (&column, i, sizes[i], NULL));
  for (uint32_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    g_assert_cmpuint (hs_size_column_get (&column, i), ==, sizes[i]);
  hs_size_column_clear (&column);
}

static bool
count_or_fail (const HsSlice *slice, void *data, GError **error)
{
  uint8_t *visits = data;

  if (slice->first >= 1000)
    {
      g_set_error (error, HS_ERROR, HS_ERROR_MALFORMED, "%u", (unsigned) slice->first);
      return false;
    }
  for (uint64_t i = slice->first; i < slice->end; i++)
    visits[i]++;
  return true;
}

static void
test_parallel_visits_once_and_reports_the_first_error (void)
{
  g_autoptr (HsProgress) progress = hs_progress_new (NULL);
  g_autoptr (GError) error = NULL;
  uint8_t visits[1000] = { 0 };
  double fraction = 0;

  hs_parallel_set_threads (5);
  hs_progress_begin (progress, "counting", 2 * 995ULL);
  g_assert_true (hs_parallel_for (995, 10, count_or_fail, visits, progress, NULL));
  for (size_t i = 0; i < sizeof visits; i++)
    g_assert_cmpuint (visits[i], ==, i < 995);
  g_assert_cmpstr (hs_progress_poll (progress, &fraction), ==, "counting");
  g_assert_cmpfloat (fraction, ==, 0.5);

  g_assert_false (hs_parallel_for (5000, 10, count_or_fail, visits, NULL, &error));
  g_assert_cmpstr (error->message, ==, "1000");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/is-decoded", test_text_is_decoded);
  g_test_add_func ("/text/is-made-harmless", test_text_is_made_harmless);
  g_test_add_func ("/text/is-measured-in-columns", test_text_is_measured_in_columns);
  g_test_add_func ("/units/numbers-are-formatted", test_numbers_are_formatted);
  g_test_add_func ("/units/sizes-are-parsed", test_sizes_are_parsed);
  g_test_add_func ("/cursor/stops-at-the-end", test_cursor_stops_at_the_end);
  g_test_add_func ("/big-array/survives-every-backing", test_vector_survives_every_backing);
  g_test_add_func ("/big-array/absurd-is-an-error", test_absurd_array_is_an_error);
  g_test_add_func ("/size-column/holds-64-bits", test_size_column_holds_64_bits);
  g_test_add_func ("/parallel/visits-once", test_parallel_visits_once_and_reports_the_first_error);
  return g_test_run ();
}
