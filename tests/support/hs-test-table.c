#include "support/hs-test-table.h"

GPtrArray *
hs_test_read_table (const char *path)
{
  GPtrArray *rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;
  gsize size = 0;

  g_file_get_contents (path, &text, &size, &error);
  g_assert_no_error (error);

  /* g_strsplit () on the whole text takes quadratic time under AddressSanitizer. */
  for (char *line = text, *end; (end = memchr (line, '\n', size - (gsize) (line - text))) != NULL;
       line = end + 1)
    {
      *end = '\0';
      g_ptr_array_add (rows, g_strsplit (line, "\t", -1));
    }
  g_assert_cmpuint (rows->len, >, 0);
  return rows;
}

uint64_t
hs_test_number (const char *cell)
{
  g_autoptr (GError) error = NULL;
  guint64 number = 0;

  g_ascii_string_to_unsigned (cell, 10, 0, G_MAXUINT64, &number, &error);
  g_assert_no_error (error);
  return number;
}
