#pragma once

#include "cli/hs-datum.h"
#include "cli/hs-output.h"

/* Writes JSON as it goes, where json-glib would first build a tree of millions of rows. @key is
 * NULL for the top-level value and in a list; otherwise it needs no escaping. */

void hs_json_open_object (HsOutput *output, const char *key);
void hs_json_close_object (HsOutput *output);
void hs_json_open_list (HsOutput *output, const char *key);
void hs_json_close_list (HsOutput *output);
void hs_json_add (HsOutput *output, const char *key, HsDatum value);
