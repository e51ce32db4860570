#pragma once

#define HS_GCDUMP_COM_OBJECT_PREFIX "[RCW "

/* The tools say what a node is only in its type's name. */
typedef enum
{
  HS_GCDUMP_NAME_CLASS,
  HS_GCDUMP_NAME_COM_OBJECT, /* "[RCW System.__ComObject]": a class, with an inflated size. */
  HS_GCDUMP_NAME_GROUP,      /* "[static vars]": no object, but a holder of roots. */
} HsGcdumpNameKind;

HsGcdumpNameKind hs_gcdump_name_kind (const char *stored);

/* The name as a programmer writes it: without "(Bytes > 10K)" and other notes, and with the
 * brackets that dotnet-gcdump swaps put right. */
char *hs_gcdump_class_name (const char *stored);

/* "System.Linq" of "C:\dotnet\System.Linq.dll". */
char *hs_gcdump_assembly_name (const char *module);
