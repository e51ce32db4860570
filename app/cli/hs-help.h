#pragma once

#include "cli/hs-command.h"

/* The help for @command or, if that is NULL, for the program. */
void hs_help_print (HsOutput *output, const HsCommand *command);
