/* Long chains on the Dominators page. */

#include "heap/hs-object.h"
#include "hs-ui-tests.h"

#define N_LINKS 1000
#define LINK_BYTES 16

static void
test_chain_is_one_row (void)
{
  g_autofree char *path = write_demo_dump ("chain.hprof", 1, N_LINKS);
  HsWindow *window = hs_ui_window_new (path);

  hs_ui_activate (window, "win.page", "dominators");
  hs_ui_toggle (window, hs_ui_find_line (window, "class Main"));

  const uint32_t head = hs_ui_find_line (window, "static chain");
  g_assert_cmpstr (hs_ui_line (window, head)->row->detail, ==, "chain of 1,000 objects");
  hs_ui_toggle (window, head);

  int64_t sum = 0;
  for (uint32_t i = head + 1; hs_ui_line (window, i - 1)->row->style != HS_ROW_MORE; i++)
    {
      g_assert_false (hs_ui_line (window, i)->row->has_children);
      sum += hs_row_get (hs_ui_line (window, i)->row, "retained").integer;
    }
  g_assert_cmpint (sum, ==, (int64_t) N_LINKS * LINK_BYTES);

  hs_ui_choose (window, hs_ui_find_line (window, "link 3"));
  g_assert_cmpuint (hs_object_address (heap_of (window), selection_of (window).object), ==,
                    LINK_ADDRESS (2));
  hs_ui_window_close (window);
}

void
add_chain_tests (void)
{
  g_test_add_func ("/tables/chain-is-one-row", test_chain_is_one_row);
}
