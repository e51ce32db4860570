#pragma once

#include "base/hs-progress.h"

/* Standard error, which carries messages and, on a terminal, one line of progress. */

void hs_console_start_progress (HsProgress *progress);

/* Wipes the line. Does nothing if there is none. */
void hs_console_stop_progress (void);

/* Prints the program's name and @message, which may have several lines and hold any bytes. */
void hs_console_say (const char *message);
void hs_console_warn (const char *format, ...) G_GNUC_PRINTF (1, 2);
