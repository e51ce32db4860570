#include "formats/hprof/java/hs-java-collections.h"

#include <glib/gi18n.h>

/* Each comment lists the fields of its patterns. */
typedef enum
{
  ACTIVITY,    /* whether it is destroyed */
  FRAGMENT,    /* its manager, whether a callback has been called */
  SERVICE,     /* the main thread, once it is attached */
  MAIN_THREAD, /* the map of running services */
} Form;

#define FRAGMENT_FIELDS "mFragmentManager ?mCalled"

const HsJavaPattern hs_java_life_patterns[] = {
  { "android.app.Activity", ACTIVITY, "mDestroyed", NULL },
  { "android.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { "android.support.v4.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { "androidx.fragment.app.Fragment", FRAGMENT, FRAGMENT_FIELDS, NULL },
  { "android.app.Service", SERVICE, "mThread", NULL },
  { "android.app.ActivityThread", MAIN_THREAD, "mServices", NULL },
  { 0 },
};

typedef struct
{
  HsObject service;
  uint64_t n_others;
} ServiceSearch;

static HsJavaView
view_life (const HsHprof *dump, HsObject object)
{
  return hs_java_view (dump, &dump->java->lives, object);
}

/* A new fragment has no manager either, but none of its callbacks has been called. */
static bool
is_detached (const HsJavaView *fragment)
{
  return hs_java_value (fragment, 0).kind == HS_VALUE_NULL && hs_java_integer (fragment, 1) != 0;
}

static bool
pass_other_service (HsValue token, HsValue service, void *data)
{
  ServiceSearch *search = data;
  const bool is_other = service.kind == HS_VALUE_OBJECT && service.object != search->service;

  search->n_others += is_other;
  return is_other;
}

/* An ArrayMap or, on older systems, a HashMap. Their size and capacity bound the walk. */
static bool
is_plain_map (const HsHprof *dump, HsObject object)
{
  const HsJavaView view = hs_java_view_collection (dump, object);

  return view.match != NULL && (hs_java_structure (&view) == HS_JAVA_PAIRS ||
                                hs_java_structure (&view) == HS_JAVA_CHAINED);
}

/* A service has no flag. It has ended if the whole map can be read, and holds only others. */
static bool
is_stopped (const HsJavaView *service)
{
  const HsHeap *heap = service->dump->heap;
  const HsJavaView thread = view_life (service->dump, hs_java_object (service, 0));
  const HsObject map = hs_java_object (&thread, 0);
  ServiceSearch search = { .service = service->object };
  HsCollection running;

  if (thread.match == NULL || thread.match->form != MAIN_THREAD ||
      !is_plain_map (service->dump, map) || !hs_java_collection (heap, map, &running) ||
      running.kind != HS_COLLECTION_MAP || MAX (running.size, running.capacity) > HS_JAVA_MAX_PARTS)
    return false;
  hs_java_entries (heap, map, pass_other_service, &search);
  return search.n_others == running.size;
}

const char *
hs_java_destroyed_as (const HsHeap *heap, HsObject object)
{
  const HsJavaView view = view_life (hs_hprof_of (heap), object);

  if (view.match == NULL)
    return NULL;
  switch ((Form) view.match->form)
    {
    case ACTIVITY:
      return hs_java_integer (&view, 0) > 0 ? _ ("a destroyed activity") : NULL;
    case FRAGMENT:
      return is_detached (&view) ? _ ("a detached fragment") : NULL;
    case SERVICE:
      return is_stopped (&view) ? _ ("a stopped service") : NULL;
    case MAIN_THREAD:
    default:
      return NULL;
    }
}
