#pragma once

/* How much a reference or root says about who owns its target, most first. Where equally strong
 * paths lead to an object, the one shown avoids the later ranks. Sizes never depend on it. */
typedef enum
{
  HS_RANK_LASTING,    /* A field, a static, an element. */
  HS_RANK_INCIDENTAL, /* Seldom the owner: a map's key, a weak map's value, a timer's task. */
  HS_RANK_LOCAL,      /* Gone when a method returns. */
  HS_RANK_INTERNAL,   /* A root that the runtime has for its own ends. */
} HsRank;

#define HS_N_RANKS (HS_RANK_INTERNAL + 1)
