/* Tells which of Android's activities, fragments and services the platform is done with. Each
 * answer reads a field or two, but for a service, which is sought among the running ones. */

#include "library/java/hs-java.h"

#include <glib/gi18n.h>

typedef struct
{
  HsObject service;
  uint64_t n_others;
} ServiceSearch;

static const char *
judge_activity (const HsInstance *self)
{
  return hs_instance_integer (self, 0) > 0 ? _ ("a destroyed activity") : NULL;
}

/* A new fragment has no manager either, but none of its callbacks has been called. */
static const char *
judge_fragment (const HsInstance *self)
{
  return hs_instance_value (self, 0).kind == HS_VALUE_NULL && hs_instance_integer (self, 1) != 0
             ? _ ("a detached fragment")
             : NULL;
}

static bool
pass_other_service (HsValue token, HsValue service, void *data)
{
  ServiceSearch *search = data;
  const bool is_other = service.kind == HS_VALUE_OBJECT && service.object != search->service;

  search->n_others += is_other;
  return is_other;
}

/* A service has no flag. It has ended if the main thread's whole map can be read, and holds only
 * others. That is an ArrayMap or, on older systems, a HashMap, whose capacity bounds the walk. */
static const char *
judge_service (const HsInstance *self)
{
  const HsHeap *heap = self->heap;
  const HsInstance thread =
      hs_instance (heap, HS_PATTERNS_LIFECYCLES, hs_instance_object (self, 0));
  const HsInstance map =
      hs_instance (heap, HS_PATTERNS_COLLECTIONS, hs_instance_object (&thread, 0));
  ServiceSearch search = { .service = self->object };
  HsCollection running;

  if (!(hs_collection_has (&map, &hs_java_pairs) || hs_collection_has (&map, &hs_java_chained)) ||
      thread.match->pattern->destroyed_as != NULL ||
      !hs_collection_measure (heap, map.object, &running) ||
      MAX (running.size, running.capacity) > HS_MAX_PARTS)
    return NULL;
  hs_collection_walk (heap, map.object, pass_other_service, &search);
  return search.n_others == running.size ? _ ("a stopped service") : NULL;
}

#define FRAGMENT .fields = "mFragmentManager ?mCalled", .destroyed_as = judge_fragment

const HsPattern hs_java_lifecycle_patterns[] = {
  { "android.app.Activity", .fields = "mDestroyed", .destroyed_as = judge_activity },
  { "android.app.Fragment", FRAGMENT },
  { "android.support.v4.app.Fragment", FRAGMENT },
  { "androidx.fragment.app.Fragment", FRAGMENT },
  { "android.app.Service", .fields = "mThread", .destroyed_as = judge_service },
  { "android.app.ActivityThread", .fields = "mServices" },
  { 0 },
};
