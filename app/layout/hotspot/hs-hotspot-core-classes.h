#pragma once

#include "layout/hotspot/hs-hotspot-placement.h"

/* What the JVM knows of the boot loader's classes and no dump says. @klass holds the declared
 * fields of the class called @name. */

/* Appends the fields that the JVM adds for its own use. */
void hs_hotspot_inject_fields (const HsHotspotVm *vm, const char *name, HsHotspotClass *klass);

/* Marks what is @Contended, and the classes with fixed offsets. */
void hs_hotspot_mark_core_class (const HsHotspotVm *vm, const char *name, HsHotspotClass *klass);
