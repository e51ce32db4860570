#include "exercise.h"

int
LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size)
{
  exercise_mapping (bytes, size);
  return 0;
}
