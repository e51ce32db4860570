#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum
{
  HS_OUTPUT_TEXT,
  HS_OUTPUT_JSON,
  HS_OUTPUT_CSV,
} HsOutputFormat;

#define HS_NO_LIMIT UINT64_MAX

/* Standard output. Writers append to @pending, and drain it now and then. After a failed write
 * all further text is dropped, so that only long loops need to check. */
typedef struct
{
  HsOutputFormat format;
  GString *pending;
  int failure; /* An errno, or 0. */

  const char *if_empty; /* What text says in place of a table without rows; or NULL. */
  const char *indent;   /* Of the rows of a table in text. */
  uint32_t json_depth;
  bool json_needs_comma;
} HsOutput;

HsOutput *hs_output_new (HsOutputFormat format);
void hs_output_free (HsOutput *output);

void hs_output_flush (HsOutput *output);

/* Flushes if enough is pending to be worth a system call. */
void hs_output_drain (HsOutput *output);

/* Writes the rest and closes the stream, so that the next program in a pipeline need not wait for
 * this one to end. A reader that left early, as `head` does, is no error. */
bool hs_output_close (HsOutput *output, GError **error);

/* One line of text, escaped. */
void hs_output_line (HsOutput *output, const char *format, ...) G_GNUC_PRINTF (2, 3);
void hs_output_blank_line (HsOutput *output);

/* Says how many rows a limit left out, if any were and the format is text. */
void hs_output_left_out (HsOutput *output, uint64_t n_rows);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsOutput, hs_output_free)
