#include "formats/hs-open-options.h"

#include "formats/hprof/hotspot/hs-hotspot.h"

const HsShape *
hs_heap_shape (const HsHeap *heap)
{
  static const HsShape none;

  return heap->runtime == &hs_hotspot_runtime ? &hs_hotspot_of (hs_hprof_of (heap))->vm.shape
                                              : &none;
}
