#pragma once

#include "hs-ui-driver.h"
#include "support/hs-test-files.h"

void add_journey_tests (void);
void add_loading_tests (void);
void add_table_tests (void);
void add_chain_tests (void);
void add_page_tests (void);
void add_inspector_tests (void);
void add_pinned_tests (void);

/* A small HotSpot dump with a 12-byte header and 4-byte references. Every class is a root.
 *
 *   class demo.Main
 *     static items: Object[n_items], each a demo.Item {int id; Object payload} of 24 bytes;
 *                   the payload of the first is a byte[1000]
 *     static chain: the first of n_links of demo.Link {Object next}, 16 bytes each
 *   one unreachable object of the class ODD_CLASS */
#define ODD_CLASS "=<b>Odd & \"co\""
#define ITEM_ADDRESS(number) (0x10000000U + 24 * (uint64_t) (number))
#define LINK_ADDRESS(number) (0x20000000U + 16 * (uint64_t) (number))

GBytes *demo_dump_new (uint32_t n_items, uint32_t n_links);

/* Writes one to a scratch file and returns the path. */
char *write_demo_dump (const char *name, uint32_t n_items, uint32_t n_links);

HsHeap *heap_of (HsWindow *window);
HsSelection selection_of (HsWindow *window);

/* A figure of the first line with this title. */
int64_t figure_of (HsWindow *window, const char *title, const char *key);
