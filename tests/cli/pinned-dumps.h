#pragma once

#include <glib.h>

/* Small dumps that have the same bytes every time. @runtime is "android", "clr" or "gcdump". */
GBytes *pinned_dump_new (const char *runtime);
