#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Text from a dump becomes valid UTF-8 here. What cannot be decoded, a lone surrogate included,
 * turns into U+FFFD, and U+0000 into its picture U+2400. */
typedef enum
{
  HS_ENCODING_LATIN1,
  HS_ENCODING_UTF8, /* Also Java's modified UTF-8, which writes surrogates one by one. */
  HS_ENCODING_UTF16_LE,
  HS_ENCODING_UTF16_BE,
} HsEncoding;

/* Decodes at most @max_chars characters, and ends with an ellipsis if there were more. */
char *hs_text_decode (const uint8_t *bytes, size_t size, HsEncoding encoding, size_t max_chars);

/* Whether @text is all printable ASCII, and so needs no escaping. */
bool hs_text_is_plain (const char *text);

/* How many columns of a terminal @text, which is valid UTF-8 and escaped, takes. */
size_t hs_text_width (const char *text);
size_t hs_text_char_width (gunichar c);

/* Spells out, as \n or \u001b, whatever would break a line, steer a terminal, reorder the text
 * around it or be illegal in XML. */
char *hs_text_escape (const char *text);

/* As a programmer would write the string: in double quotes, escaped. */
char *hs_text_quote (const char *text);
