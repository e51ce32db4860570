#pragma once

#include <glib.h>

/* Appends @text as one CSV cell that neither a spreadsheet nor a terminal will act on: it is
 * escaped as by hs_text_escape (), and what would start a formula follows an apostrophe. */
void hs_csv_append_text (GString *out, const char *text);
