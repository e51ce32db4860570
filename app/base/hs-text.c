/* Decodes a dump's text into valid UTF-8 and escapes it for display, each in one pass. The decoder
 * is our own because it has to accept Java's modified UTF-8, unpaired surrogates and any other
 * bytes. */

#include "base/hs-text.h"

#define REPLACEMENT 0xfffdU
#define PICTURE_OF_NUL 0x2400U

typedef struct
{
  const uint8_t *at;
  const uint8_t *end;
  HsEncoding encoding;
} Decoder;

static gunichar
next_utf8 (Decoder *decoder)
{
  static const gunichar smallest[] = { 0, 0x80, 0x800, 0x10000 };
  const uint8_t lead = *decoder->at++;

  if (lead < 0x80)
    return lead;
  if (lead < 0xc0 || lead >= 0xf8)
    return REPLACEMENT;

  const uint32_t n_following = 1U + (lead >= 0xe0) + (lead >= 0xf0);
  gunichar c = lead & (0x3fU >> n_following);
  for (uint32_t i = 0; i < n_following; i++)
    {
      if (decoder->at == decoder->end || (*decoder->at & 0xc0) != 0x80)
        return REPLACEMENT;
      c = c << 6 | (*decoder->at++ & 0x3fU);
    }

  const bool is_modified_nul = n_following == 1 && c == 0;
  return c >= smallest[n_following] || is_modified_nul ? c : REPLACEMENT;
}

/* Returns a character or one half of a surrogate pair. */
static gunichar
next_unit (Decoder *decoder)
{
  if (decoder->encoding == HS_ENCODING_UTF8)
    return next_utf8 (decoder);

  const gunichar first = *decoder->at++;
  if (decoder->encoding == HS_ENCODING_LATIN1)
    return first;
  if (decoder->at == decoder->end)
    return REPLACEMENT;

  const gunichar second = *decoder->at++;
  return decoder->encoding == HS_ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static gunichar
next_character (Decoder *decoder)
{
  const gunichar c = next_unit (decoder);

  if (c >= 0xd800 && c < 0xdc00 && decoder->at < decoder->end)
    {
      Decoder ahead = *decoder;
      const gunichar low = next_unit (&ahead);

      if (low >= 0xdc00 && low < 0xe000)
        {
          *decoder = ahead;
          return 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00);
        }
    }
  if (c == 0)
    return PICTURE_OF_NUL;
  return g_unichar_validate (c) ? c : REPLACEMENT;
}

char *
hs_text_decode (const uint8_t *bytes, size_t size, HsEncoding encoding, size_t max_chars)
{
  if (size == 0)
    return g_strdup ("");

  Decoder decoder = { bytes, bytes + size, encoding };
  GString *text = g_string_sized_new (MIN (size, max_chars));
  for (size_t n_chars = 0; decoder.at < decoder.end && n_chars < max_chars; n_chars++)
    {
      const gunichar c = next_character (&decoder);

      if (c < 0x80)
        g_string_append_c (text, (char) c);
      else
        g_string_append_unichar (text, c);
    }
  if (decoder.at < decoder.end)
    g_string_append (text, "…");
  return g_string_free (text, FALSE);
}

bool
hs_text_is_plain (const char *text)
{
  while (*text >= ' ' && *text <= '~')
    text++;
  return *text == '\0';
}

size_t
hs_text_char_width (gunichar c)
{
  if (g_unichar_iszerowidth (c))
    return 0;
  return g_unichar_iswide (c) ? 2 : 1;
}

size_t
hs_text_width (const char *text)
{
  size_t width = 0;

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    width += (guchar) *at < 0x80 ? 1 : hs_text_char_width (g_utf8_get_char (at));
  return width;
}

static bool
is_unsafe (gunichar c)
{
  const bool is_control = c < 0x20 || (c >= 0x7f && c < 0xa0);
  const bool breaks_or_reorders = c == 0x61c || c == 0x200e || c == 0x200f ||
                                  (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);

  return is_control || breaks_or_reorders || c == 0xfffe || c == 0xffff;
}

static void
append_escaped (GString *out, const char *text, bool quoted)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar c = g_utf8_get_char (at);

      if (c == '\n')
        g_string_append (out, "\\n");
      else if (c == '\r')
        g_string_append (out, "\\r");
      else if (c == '\t')
        g_string_append (out, "\\t");
      else if (is_unsafe (c))
        g_string_append_printf (out, "\\u%04x", c);
      else if (quoted && (c == '"' || c == '\\'))
        g_string_append_printf (out, "\\%c", (char) c);
      else
        g_string_append_unichar (out, c);
    }
}

char *
hs_text_escape (const char *text)
{
  GString *out = g_string_new (NULL);

  append_escaped (out, text, false);
  return g_string_free (out, FALSE);
}

char *
hs_text_quote (const char *text)
{
  GString *out = g_string_new ("\"");

  append_escaped (out, text, true);
  g_string_append_c (out, '"');
  return g_string_free (out, FALSE);
}
