#pragma once

#include "diagram/hs-diagram.h"

/* Draws the diagram with its title, runtime, legend and totals, as PNG or SVG by the extension of
 * @path. An existing file is replaced only once the new one is fully written. An error's message
 * names the file. */
bool hs_diagram_export (const HsDiagram *diagram, const char *path, GError **error);

/* The same as an aligned table of every span, ending in a newline. */
char *hs_diagram_to_text (const HsDiagram *diagram);
