#pragma once

#include "formats/clr/types/hs-clr-types.h"

/* Which types are standard collections, and which of their members say what. */

/* How a collection keeps its entries. */
typedef enum
{
  HS_CLR_WRAPPER,     /* In another collection, or an array. */
  HS_CLR_ARRAY_START, /* At the start of an array. */
  HS_CLR_WHOLE_ARRAY,
  HS_CLR_STACK,
  HS_CLR_RING,
  HS_CLR_CHAINED_HASH, /* In an array of entries, some of them free. */
  HS_CLR_OPEN_HASH,
  HS_CLR_CHAIN,
  HS_CLR_TREE,
  HS_CLR_HASH_TREE, /* In a tree of buckets, each with one entry and a tree of more. */
  HS_CLR_CONCURRENT_MAP,
  HS_CLR_CONCURRENT_QUEUE,
  HS_CLR_CONCURRENT_BAG,
} HsClrScheme;

/* A scheme uses the names that it needs; the others are NULL. A name may be a path, as in "a.b". */
struct HsClrDecoder
{
  const char *definition;
  HsCollectionKind kind;
  HsClrScheme scheme;

  const char *size;    /* Without it, a chain is counted. */
  const char *storage; /* An array, the first node, or the collection that it wraps. */
  const char *keys;    /* A second array, beside that of the values. */

  /* In a node or an element. Without a @value, that is the element or the item itself. */
  const char *item; /* What has the key and the value, unless the node itself does. */
  const char *key;
  const char *value;
  const char *next; /* Also the right child in a tree. */
  const char *left;
};

/* Returns NULL unless @type is a standard collection or derives from one. */
const HsClrDecoder *hs_clr_find_decoder (const HsClrType *type);

/* Whether only collections use the type: a node, or an array of entries. */
bool hs_clr_is_collection_part (const HsClrType *type);
