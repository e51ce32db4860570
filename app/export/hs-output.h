#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A buffered stream of text. Writers append to @pending, and end their lines through it. After a
 * failed write all further text is dropped, so that only long loops need to check. */
typedef struct
{
  GString *pending;
  int fd;                      /* With -1, all the text stays in @pending. */
  void (*before_write) (void); /* May be NULL. */
  int failure;                 /* An errno, or 0. */
} HsOutput;

HsOutput *hs_output_new (int fd);
void hs_output_free (HsOutput *output);

/* Also flushes, if enough is pending to be worth a system call. */
void hs_output_end_line (HsOutput *output);

/* One line of text, escaped. */
void hs_output_line (HsOutput *output, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Writes the rest and closes the stream, so that the next program in a pipeline need not wait for
 * this one to end. A reader that left early, as `head` does, is no error. */
bool hs_output_close (HsOutput *output, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsOutput, hs_output_free)
