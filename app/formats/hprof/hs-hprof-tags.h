#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The numbers of the HPROF format, with Android's additions. Everything in it is big-endian. */

/* A top-level record is its tag, a 4-byte time and the 4-byte length of the rest. */
#define HS_HPROF_RECORD_HEADER_SIZE 9U

typedef enum
{
  HS_HPROF_RECORD_STRING = 0x01,
  HS_HPROF_RECORD_LOAD_CLASS = 0x02,
  HS_HPROF_RECORD_UNLOAD_CLASS = 0x03,
  HS_HPROF_RECORD_FRAME = 0x04,
  HS_HPROF_RECORD_TRACE = 0x05,
  HS_HPROF_RECORD_ALLOCATION_SITES = 0x06,
  HS_HPROF_RECORD_HEAP_SUMMARY = 0x07,
  HS_HPROF_RECORD_START_THREAD = 0x0a,
  HS_HPROF_RECORD_END_THREAD = 0x0b,
  HS_HPROF_RECORD_HEAP_DUMP = 0x0c,
  HS_HPROF_RECORD_CPU_SAMPLES = 0x0d,
  HS_HPROF_RECORD_CONTROL_SETTINGS = 0x0e,
  HS_HPROF_RECORD_SEGMENT = 0x1c,
  HS_HPROF_RECORD_HEAP_DUMP_END = 0x2c,
  HS_HPROF_RECORD_CLOCK = 0xa0,
} HsHprofRecordTag;

/* The records inside a heap dump or segment. They state no length. */
typedef enum
{
  HS_HPROF_ROOT_JNI_GLOBAL = 0x01,
  HS_HPROF_ROOT_JNI_LOCAL = 0x02,
  HS_HPROF_ROOT_JAVA_FRAME = 0x03,
  HS_HPROF_ROOT_NATIVE_STACK = 0x04,
  HS_HPROF_ROOT_STICKY_CLASS = 0x05,
  HS_HPROF_ROOT_THREAD_BLOCK = 0x06,
  HS_HPROF_ROOT_MONITOR = 0x07,
  HS_HPROF_ROOT_THREAD = 0x08,
  HS_HPROF_CLASS_DUMP = 0x20,
  HS_HPROF_INSTANCE = 0x21,
  HS_HPROF_OBJECT_ARRAY = 0x22,
  HS_HPROF_PRIMITIVE_ARRAY = 0x23,
  HS_HPROF_ROOT_INTERNED_STRING = 0x89,
  HS_HPROF_ROOT_FINALIZING = 0x8a,
  HS_HPROF_ROOT_DEBUGGER = 0x8b,
  HS_HPROF_ROOT_REFERENCE_CLEANUP = 0x8c,
  HS_HPROF_ROOT_VM_INTERNAL = 0x8d,
  HS_HPROF_ROOT_JNI_MONITOR = 0x8e,
  HS_HPROF_UNREACHABLE = 0x90,
  HS_HPROF_STRIPPED_ARRAY = 0xc3,
  HS_HPROF_HEAP_SWITCH = 0xfe,
  HS_HPROF_ROOT_UNKNOWN = 0xff,
} HsHprofTag;

/* Whether a root of this kind is on a thread's stack. */
static inline bool
hs_hprof_is_local (HsHprofTag tag)
{
  return tag == HS_HPROF_ROOT_JAVA_FRAME || tag == HS_HPROF_ROOT_JNI_LOCAL ||
         tag == HS_HPROF_ROOT_NATIVE_STACK;
}

/* The type of a field or an element. */
typedef enum
{
  HS_HPROF_NO_BASIC = 0,
  HS_HPROF_OBJECT = 2,
  HS_HPROF_BOOLEAN = 4,
  HS_HPROF_CHAR = 5,
  HS_HPROF_FLOAT = 6,
  HS_HPROF_DOUBLE = 7,
  HS_HPROF_BYTE = 8,
  HS_HPROF_SHORT = 9,
  HS_HPROF_INT = 10,
  HS_HPROF_LONG = 11,
} HsHprofBasic;

#define HS_HPROF_N_BASICS (HS_HPROF_LONG + 1)

/* Returns 0 if @basic, which may be any byte, is no type. */
static inline uint32_t
hs_hprof_basic_size (uint32_t basic, uint32_t reference_size)
{
  static const uint8_t sizes[HS_HPROF_N_BASICS] = {
    [HS_HPROF_BOOLEAN] = 1, [HS_HPROF_CHAR] = 2,  [HS_HPROF_FLOAT] = 4, [HS_HPROF_DOUBLE] = 8,
    [HS_HPROF_BYTE] = 1,    [HS_HPROF_SHORT] = 2, [HS_HPROF_INT] = 4,   [HS_HPROF_LONG] = 8,
  };

  if (basic == HS_HPROF_OBJECT)
    return reference_size;
  return basic < HS_HPROF_N_BASICS ? sizes[basic] : 0;
}

/* "int"; "Object" for a reference, whose declared type no dump holds. */
static inline const char *
hs_hprof_basic_name (HsHprofBasic basic)
{
  static const char *const names[HS_HPROF_N_BASICS] = {
    [HS_HPROF_OBJECT] = "Object", [HS_HPROF_BOOLEAN] = "boolean", [HS_HPROF_CHAR] = "char",
    [HS_HPROF_FLOAT] = "float",   [HS_HPROF_DOUBLE] = "double",   [HS_HPROF_BYTE] = "byte",
    [HS_HPROF_SHORT] = "short",   [HS_HPROF_INT] = "int",         [HS_HPROF_LONG] = "long",
  };

  return names[basic] != NULL ? names[basic] : "";
}
