#include "packer.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdint.h>

static la_ssize_t
append_cb (struct archive *writer, void *data, const void *bytes, size_t size)
{
  g_byte_array_append (data, bytes, (guint) size);
  return (la_ssize_t) size;
}

static void
write_entry (struct archive *writer, const Entry *entry)
{
  struct archive_entry *header = archive_entry_new ();
  size_t size;
  const void *bytes = g_bytes_get_data (entry->contents, &size);

  archive_entry_set_pathname (header, entry->name);
  archive_entry_set_mode (header,
                          (g_str_has_suffix (entry->name, "/") ? AE_IFDIR : AE_IFREG) | 0644);
  archive_entry_set_size (header, (la_int64_t) size);
  g_assert_cmpint (archive_write_header (writer, header), >=, ARCHIVE_WARN);
  if (size > 0)
    g_assert_cmpint (archive_write_data (writer, bytes, size), ==, (la_ssize_t) size);
  archive_entry_free (header);
}

GBytes *
pack (const char *format, const char *filter, const char *options, const Entry *entries)
{
  struct archive *writer = archive_write_new ();
  GByteArray *out = g_byte_array_new ();

  g_assert_cmpint (archive_write_set_format_by_name (writer, format), ==, ARCHIVE_OK);
  if (filter != NULL)
    g_assert_cmpint (archive_write_add_filter_by_name (writer, filter), ==, ARCHIVE_OK);
  g_assert_cmpint (archive_write_set_options (writer, options), ==, ARCHIVE_OK);
  archive_write_set_passphrase (writer, "used only if the options ask for encryption");
  archive_write_set_bytes_in_last_block (writer, 1);
  g_assert_cmpint (archive_write_open (writer, out, NULL, append_cb, NULL), ==, ARCHIVE_OK);
  for (const Entry *entry = entries; entry->name != NULL; entry++)
    write_entry (writer, entry);
  g_assert_cmpint (archive_write_free (writer), ==, ARCHIVE_OK);
  return g_byte_array_free_to_bytes (out);
}

GBytes *
pack_file (const char *filter, GBytes *contents)
{
  return pack ("raw", filter, "compression-level=1", ENTRIES ({ "data", contents }));
}

static void
append_bytes (GByteArray *out, GBytes *bytes)
{
  g_byte_array_append (out, g_bytes_get_data (bytes, NULL), (guint) g_bytes_get_size (bytes));
}

GBytes *
pack_in_members (GBytes *contents, size_t block_size)
{
  const size_t size = g_bytes_get_size (contents);
  GByteArray *out = g_byte_array_new ();

  for (size_t at = 0; at < size; at += block_size)
    {
      g_autoptr (GBytes) block = g_bytes_new_from_bytes (contents, at, MIN (block_size, size - at));
      g_autoptr (GBytes) member = pack_file ("gzip", block);

      append_bytes (out, member);
    }
  return g_byte_array_free_to_bytes (out);
}

GBytes *
join (GBytes *first, GBytes *second)
{
  GByteArray *out = g_byte_array_new ();

  append_bytes (out, first);
  append_bytes (out, second);
  return g_byte_array_free_to_bytes (out);
}

GBytes *
flip_byte (GBytes *bytes, size_t position)
{
  GByteArray *out = g_byte_array_new ();

  append_bytes (out, bytes);
  out->data[position] ^= 0xff;
  return g_byte_array_free_to_bytes (out);
}
