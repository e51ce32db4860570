#pragma once

#include <glib.h>

/* Defines prefix_ref () and prefix_unref () for a type that is made with g_atomic_rc_box_new0 ().
 * @name is the parameter in their prototypes, and @clear frees what the last owner leaves behind.
 */
#define HS_DEFINE_REF_COUNTED(Type, name, prefix, clear)                                  \
  Type *prefix##_ref (Type *name) /* NOLINT(bugprone-macro-parentheses): it is a type. */ \
  {                                                                                       \
    return g_atomic_rc_box_acquire (name);                                                \
  }                                                                                       \
  void prefix##_unref (Type *name) /* NOLINT(bugprone-macro-parentheses) */               \
  {                                                                                       \
    g_atomic_rc_box_release_full (name, clear);                                           \
  }
