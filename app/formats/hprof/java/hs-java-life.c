#include "formats/hprof/java/hs-java-private.h"

#include <glib/gi18n.h>

typedef enum
{
  ACTIVITY,
  FRAGMENT,
} Form;

#define FRAGMENT_FIELDS "mFragmentManager ?mCalled"

const HsJavaPattern hs_java_life_patterns[] = {
  { "android.app.Activity", ACTIVITY, "mDestroyed", NULL },
  { "android.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { "android.support.v4.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { "androidx.fragment.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { 0 },
};

const char *
hs_java_ended_life (const HsHeap *heap, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  const HsJavaView view = hs_java_view (dump, &hs_java_of (dump)->lives, object);

  if (view.match == NULL)
    return NULL;
  if (view.match->form == ACTIVITY)
    return hs_java_integer (&view, 0) > 0 ? _ ("a destroyed activity") : NULL;

  /* A new fragment has no manager either, but none of its callbacks has been called. */
  const bool is_detached =
      hs_java_value (&view, 0).kind == HS_VALUE_NULL && hs_java_integer (&view, 1) != 0;
  return is_detached ? _ ("a detached fragment") : NULL;
}
