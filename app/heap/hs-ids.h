#pragma once

#include <stdint.h>

/* Indices into a heap's columns and tables. */
typedef uint32_t HsObject;
typedef uint32_t HsTypeId;
typedef uint32_t HsLoaderId;

/* A part of the heap that users filter by: a .NET generation, an Android heap. */
typedef uint8_t HsSpaceId;

#define HS_NO_OBJECT ((HsObject) UINT32_MAX)
#define HS_NO_TYPE ((HsTypeId) UINT32_MAX)
#define HS_ALL_SPACES ((HsSpaceId) UINT8_MAX)
