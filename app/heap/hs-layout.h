#pragma once

#include "heap/hs-value.h"

typedef enum
{
  HS_SPAN_HEADER,
  HS_SPAN_FIELD,
  HS_SPAN_HIDDEN,   /* A field that the VM injects and the dump does not list. */
  HS_SPAN_ELEMENTS, /* The contents of an array or an inline string. */
  HS_SPAN_GAP,      /* Unused, before the last used byte. */
  HS_SPAN_PADDING,  /* Unused, after it. */
} HsSpanKind;

typedef enum
{
  HS_CONFIDENCE_READ,      /* The dump holds the offsets. */
  HS_CONFIDENCE_CONFIRMED, /* Offsets are computed, and the dump agrees with the size. */
  HS_CONFIDENCE_ESTIMATED,
} HsConfidence;

/* An ELEMENTS span has at most this many elements as children, the first ones. */
#define HS_LAYOUT_SHOWN_ELEMENTS 64U

typedef struct
{
  int64_t offset; /* From where references point, also in a nested span. May be negative. */
  uint64_t size;
  HsSpanKind kind;
  const char *name;
  const char *type;  /* For ELEMENTS, of one element. May be NULL, like @owner. */
  const char *owner; /* The declaring class. */
  bool is_reference; /* For ELEMENTS: they are references. */
  uint64_t n_elements;
  HsValue value;

  /* HsSpan, or NULL: a struct's members and gaps, which cover it, or the first elements. */
  GArray *children;
} HsSpan;

/* Where an object's bytes go. It owns its strings, so it may outlive the heap. */
typedef struct
{
  const char *type_name;
  HsObject object; /* HS_NO_OBJECT for the layout of a class. */
  int64_t start;   /* The first byte's offset: -8 on .NET, else 0. */
  uint64_t size;
  uint64_t stated_size; /* The runtime's own unrounded size, or 0. */
  HsConfidence confidence;
  const char *reason;  /* Why it is an estimate; else a remark on it, or NULL. Translated. */
  const char *formula; /* "22 + 3 × 2 = 28, aligned to 32", or NULL. Translated. */

  /* HsSpan by offset. They cover every byte, and overlap only in .NET's explicit layouts. */
  GArray *spans;
  GStringChunk *strings;
} HsLayout;

/* What a layout's bytes are used for. Each byte counts once, inside structs too. */
typedef enum
{
  HS_USE_HEADER,
  HS_USE_VALUES,
  HS_USE_REFERENCES,
  HS_USE_HIDDEN,
  HS_USE_ELEMENTS,
  HS_USE_GAPS,
  HS_USE_PADDING,
} HsUse;

#define HS_N_USES (HS_USE_PADDING + 1)

typedef struct
{
  uint64_t bytes[HS_N_USES];
} HsUseTotals;

HsLayout *hs_layout_new (const char *type_name, HsObject object, int64_t start, uint64_t size);
void hs_layout_free (HsLayout *layout);

/* Returns a copy of @text that lives as long as @layout. NULL stays NULL. */
const char *hs_layout_keep (HsLayout *layout, const char *text);

/* Adds a copy of @span and its strings, in any order, to @parent or, if that is NULL, to the top
 * level. The result is valid until the next span is added beside it. */
HsSpan *hs_layout_add (HsLayout *layout, HsSpan *parent, const HsSpan *span);

/* Sorts the spans, cuts them to the object, and fills what they leave with gaps and padding. */
void hs_layout_finish (HsLayout *layout);

HsUseTotals hs_layout_totals (const HsLayout *layout);
HsUse hs_span_use (const HsSpan *span);

/* Ids are for scripts and never change; labels are translated. */
const char *hs_span_kind_id (HsSpanKind kind);
const char *hs_use_id (HsUse use);
const char *hs_use_label (HsUse use);
const char *hs_confidence_id (HsConfidence confidence);
const char *hs_confidence_label (HsConfidence confidence);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsLayout, hs_layout_free)
