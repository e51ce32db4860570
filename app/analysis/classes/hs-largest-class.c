#include "analysis/classes/hs-largest-class.h"

#include "heap/hs-object.h"

HsTypeId
hs_largest_class (const HsHeap *heap, const HsAnalysis *analysis)
{
  /* The class of class objects retains every static, which says nothing about the program. */
  const HsTypeId last_resort = hs_heap_class_of_classes (heap);
  HsTypeId largest = last_resort;
  uint64_t most = 0;

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const uint64_t bytes = analysis != NULL ? hs_analysis_type_retained (analysis, type)
                                              : hs_heap_tally (heap, type, HS_ALL_SPACES).shallow;

      if (bytes > most && type != last_resort)
        {
          largest = type;
          most = bytes;
        }
    }
  return largest;
}
