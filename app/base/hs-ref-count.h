#pragma once

#include <glib.h>

/* Defines prefix_ref () and prefix_unref () for a type that is made with g_atomic_rc_box_new0 ().
 * @clear frees what the last owner leaves behind. */
#define HS_DEFINE_REF_COUNTED(Type, prefix, clear)                                        \
  Type *prefix##_ref (Type *self) /* NOLINT(bugprone-macro-parentheses): it is a type. */ \
  {                                                                                       \
    return g_atomic_rc_box_acquire (self);                                                \
  }                                                                                       \
  void prefix##_unref (Type *self) /* NOLINT(bugprone-macro-parentheses) */               \
  {                                                                                       \
    g_atomic_rc_box_release_full (self, clear);                                           \
  }
