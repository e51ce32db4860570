#pragma once

#include "analysis/classes/hs-class-tree.h"
#include "views/hs-column.h"
#include "views/hs-kept.h"

/* A view is one result as a lazy tree: a list of rows, each of which may open to another view. Rows
 * are made only when they are read, so a view may have millions. It never changes, keeps its dumps
 * alive and is reference-counted. Opening and reading block, and may run on any thread.
 *
 * app/export and ui/ render any view, and know none in particular. See
 * docs/contributing/adding-a-view.md. */

#define HS_NO_LIMIT UINT64_MAX
#define HS_NO_CHOICE UINT32_MAX

typedef struct HsViewParams HsViewParams;

typedef struct
{
  HsView *(*open) (HsViewParams *params, HsProgress *progress, GError **error);
  bool needs_analysis; /* Other views use one if their dump has it. */
} HsViewKind;

/* Which view, of what, and how. Each kind reads the members that it has a use for. They own what
 * they point to, and must not change once a view is opened. Reference-counted. */
struct HsViewParams
{
  const HsViewKind *kind;
  HsSelection target; /* The dump, and the object or class if the view is about one. */
  GArray *types;      /* HsTypeId: the target's class, and any others of the same name. */
  HsDump *baseline;   /* What the dump is compared with, or NULL. */
  HsView *earlier;    /* A view of this kind and these dumps, whose work may be reused; or NULL. */

  bool is_interactive; /* Rows open on demand. Else a tree is flattened, or shows one level. */
  uint64_t limit;      /* How many rows a flattened tree keeps. */
  uint64_t skip;       /* Elements or entries. */
  char *filter;        /* Or NULL. */
  HsSortOrder order;
  HsGrouping grouping; /* Of classes. */
  bool by_class;       /* Objects of one class share a row. */
  bool is_folded;      /* The insides of collections, and chains. */
  bool with_empty;     /* Classes without instances. */
  HsSpaceId space;
  uint32_t choice; /* One of the view's own variants, or HS_NO_CHOICE. */
};

HsViewParams *hs_view_params_new (const HsViewKind *kind, HsSelection target);
HsViewParams *hs_view_params_ref (HsViewParams *params);
void hs_view_params_unref (HsViewParams *params);

/* Whoever reads rows. */
typedef struct
{
  HsMedium medium;
  bool (*take) (HsRow *row, void *data); /* Borrows the row. Returns false to stop. */
  void *data;
  HsProgress *progress;
  GError **error;
} HsRowReader;

typedef enum
{
  HS_LOCATED_NOWHERE,
  HS_LOCATED_AT_ROW,
  HS_LOCATED_BELOW_ROW,
} HsLocated;

/* How a view makes its rows. It has either @describe or @read, and the rest may be NULL. */
typedef struct
{
  size_t size; /* Of the struct that starts with an HsView. */

  void (*describe) (const HsView *view, uint64_t index, HsRow *row);

  /* For rows that can fail, or are cheaper in bulk. Calls hs_view_offer () for each, possibly
   * several times for one index. */
  bool (*read) (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader);

  /* The children of a row that has some. */
  HsView *(*open) (HsView *view, uint64_t index, HsProgress *progress, GError **error);

  /* Without it, a row's key is its index. */
  uint64_t (*key) (const HsView *view, uint64_t index);

  /* Sets the figures of an "N more" row, which stands for the rows at these uint32_t indices. */
  bool (*total) (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
                 GError **error);

  /* Finds the key of the row that is, or leads to, @target. */
  HsLocated (*locate) (const HsView *view, HsSelection target, uint64_t *key);
} HsViewFuncs;

struct HsView
{
  const HsViewFuncs *funcs;
  HsViewParams *params;
  HsDump *dump; /* These three are the target's. */
  HsHeap *heap;
  HsAnalysis *analysis; /* May be NULL, unless the kind needs it. */

  const HsColumn *columns;
  const HsColumn *table_columns; /* For a page of the window, if they are not the same. */
  HsViewTraits traits;
  uint64_t whole; /* What bars and shares are taken of. At first the heap's size. */

  uint64_t length;
  uint64_t n_left_out;    /* Rows that the limit has kept out of @length. */
  uint32_t page_length;   /* How many rows a table shows at first; 0 for all. */
  uint32_t rows_per_item; /* 1, but an element that is a struct takes a row for each member. */
  bool counts_from_zero;

  bool is_record;     /* It has one row: an object in JSON, and a line for each cell in text. */
  bool is_outline;    /* In text, each cell of a row is a line, and the children follow. */
  const char *indent; /* Of all but the first of those lines, and of the children. */

  /* Translated. All but the first may be NULL. */
  const char *if_empty;
  const char *caption;      /* The result in a few words, above the rows in the window. */
  const char *introduction; /* A sentence before them, in text and in a list. */
  const char *conclusion;   /* One after them in text. */
  const char *caveat;       /* Why the result may mislead. */
  bool is_unrecorded;       /* It is empty only because the dump lacks the data. */
  HsView *preface;          /* Comes before the rows in text. May be NULL. */

  GPtrArray *rows; /* Of a view that stores them. */
  HsKept *kept;
};

/* Loads and analyses the dumps first, if the kind needs that. */
HsView *hs_view_open (HsViewParams *params, HsProgress *progress, GError **error);
HsView *hs_view_ref (HsView *view);
void hs_view_unref (HsView *view);

/* Reads as much of the range as there is. Returns false only after an error. */
bool hs_view_read (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader);

/* The same, appending a reference to each HsRow to @rows. */
bool hs_view_collect (const HsView *view, uint64_t first, uint64_t count, HsMedium medium,
                      GPtrArray *rows, HsProgress *progress, GError **error);

HsView *hs_view_open_row (HsView *view, const HsRow *row, HsProgress *progress, GError **error);
uint64_t hs_view_key (const HsView *view, uint64_t index);

/* Returns the HsColumn that @medium shows. */
GPtrArray *hs_view_list_columns (const HsView *view, HsMedium medium);

/* A cell for people; "" if the row has none. */
char *hs_view_format_cell (const HsView *view, const HsColumn *column, const HsRow *row);

/* The rest are for writing a view. */

/* Returns a struct of funcs->size bytes. Without @funcs the view stores its rows. */
void *hs_view_new (const HsViewFuncs *funcs, HsViewParams *params, const HsColumn *columns);

/* Returns @data, which is freed with the view unless it is NULL. */
#define HS_VIEW_KEEP(view, data, free_func) HS_KEEP ((HsView *) (view), (data), (free_func))

const char *hs_view_printf (HsView *view, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* For HsViewFuncs.read: a blank row, and handing it over. Returns false if no more are wanted. */
HsRow *hs_view_begin_row (const HsView *view, uint64_t index, const HsRowReader *reader);
bool hs_view_offer (const HsRowReader *reader, HsRow *row);

/* For a view that stores its rows. */
HsRow *hs_view_add_row (HsView *view);

/* A record is made cell by cell, each with its column. A cell without a @key is for people, and one
 * without a translated @title for scripts. The result is valid until the next is added. */
HsView *hs_record_new (HsViewParams *params);
HsColumn *hs_record_add (HsView *record, const char *key, const char *title, HsViewCell cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsViewParams, hs_view_params_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsView, hs_view_unref)
