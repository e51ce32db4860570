#pragma once

#include "formats/hs-open-options.h"
#include "heap/hs-heap-builder.h"

/* One kind of dump file. Each is defined in its own folder and has a row in hs-formats.c. */
typedef struct
{
  /* Whether a file that starts like this is this reader's to read or to refuse. It is shown the
   * first HS_FORMAT_PROBE_BYTES, or all of a shorter file. */
  bool (*probe) (const uint8_t *start, size_t size);

  /* Fills @heap from heap->file. On failure the heap is freed, with heap->ops->free if set. */
  bool (*read) (HsHeap *heap, const HsOpenOptions *options, HsProgress *progress, GError **error);

  /* The steps that need the names from a mapping or the library's flags on types. May be NULL. */
  bool (*finish) (HsHeap *heap, HsProgress *progress, GError **error);

  /* A file can hold several dumps, which @read lists in heap->dump_names. */
  bool may_hold_several;
} HsFormat;

#define HS_FORMAT_PROBE_BYTES 4096U
