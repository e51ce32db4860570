#pragma once

#include "ui/hs-window.h"
#include "ui/pages/hs-page.h"

/* Drives the real window from inside its process. Nothing here waits for a time: each step runs
 * the main loop until a condition holds, and aborts, naming it, if that takes minutes. */

#define HS_UI_WAIT_UNTIL(condition)                             \
  do                                                            \
    {                                                           \
      const gint64 hs_started = g_get_monotonic_time ();        \
      while (!(condition))                                      \
        hs_ui_take_turn (hs_started, G_STRLOC ": " #condition); \
    }                                                           \
  while (false)

void hs_ui_take_turn (gint64 started, const char *awaited);

void hs_ui_start (void);
void hs_ui_stop (void);

/* Runs until no work is pending and the windows are drawn. */
void hs_ui_settle (void);

/* With the default settings. @path may be NULL; else the dump is open and analysed on return. */
HsWindow *hs_ui_window_new (const char *path);

/* Also checks that the window and its session are freed. */
void hs_ui_window_close (HsWindow *window);

/* The first mapped widget of @type under @ancestor, or NULL. */
void *hs_ui_find (void *ancestor, GType type);

/* The first mapped label or inscription whose text holds @part, or NULL. */
GtkWidget *hs_ui_find_text (void *ancestor, const char *part);

/* The first widget on screen whose text, or tooltip if it is no label, matches the glob @pattern;
 * or NULL. */
GtkWidget *hs_ui_match (void *ancestor, const char *pattern);

/* The same, once there is one and no work is pending. */
GtkWidget *hs_ui_await (void *ancestor, const char *pattern);

/* Activates the button or row around that widget. */
void hs_ui_push (void *ancestor, const char *pattern);

/* Waits until the clipboard holds text that matches the glob @pattern. */
void hs_ui_await_clipboard (const char *pattern);

/* A mapped window of @type, or NULL. */
void *hs_ui_find_window (GType type);

/* Activates an action, which must exist, and settles. @string may be NULL. */
void hs_ui_activate (void *widget, const char *action, const char *string);

/* Presses keys through the X server, as in "ctrl+o". Does not wait for their effect. */
void hs_ui_press (HsWindow *window, const char *keys);

/* Clicks through the X server, likewise. */
void hs_ui_click (GtkWidget *widget, unsigned button);

/* Opens the context menu of @widget with a click, chooses @item and settles. */
void hs_ui_choose_from_menu (GtkWidget *widget, const char *item);

/* Waits for GTK's file chooser, types @path into it and accepts. */
void hs_ui_choose_file (const char *path);

/* Types into the page's search entry, and waits for the result. */
void hs_ui_type (HsWindow *window, const char *text);

/* Of the page that is shown. */
HsPage *hs_ui_page (HsWindow *window);
HsTable *hs_ui_table (HsWindow *window);
HsSnapshot *hs_ui_snapshot (HsWindow *window);
const HsLine *hs_ui_line (HsWindow *window, uint32_t position);
const HsLine *hs_ui_selected_line (HsWindow *window);

/* The first line with this title or holder; HS_NO_LINE if there is none. */
uint32_t hs_ui_find_line (HsWindow *window, const char *name);

/* These act as the user does, and settle. */
void hs_ui_toggle (HsWindow *window, uint32_t position);
void hs_ui_choose (HsWindow *window, uint32_t position);
