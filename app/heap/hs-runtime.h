#pragma once

#include "base/hs-progress.h"
#include "base/hs-text.h"
#include "heap/hs-heap.h"
#include "heap/hs-layout.h"

/* All that the rest of the program asks of a runtime. Every function may run on any thread, takes
 * time in proportion to what it returns, and copes with any bytes in the file. Callers use the
 * wrappers in hs-object.h. */

/* Returns false to stop. */
typedef bool (*HsEntryFunc) (HsValue key, HsValue value, void *data);

typedef enum
{
  HS_COLLECTION_LIST,
  HS_COLLECTION_SET,
  HS_COLLECTION_MAP,
} HsCollectionKind;

typedef struct
{
  HsCollectionKind kind;
  uint64_t size;
  uint64_t capacity;
  HsObject storage;     /* The array with the spare room, or HS_NO_OBJECT. It may be shared. */
  uint64_t spare_bytes; /* By how much the storage would shrink if it just fitted the size. */
  HsObject delegate;    /* The collection that this one wraps, or HS_NO_OBJECT. */
} HsCollection;

/* The bytes of a string or primitive array, in the mapped file. Objects of one type are equal
 * when their bytes and @encoding are. */
typedef struct
{
  const uint8_t *bytes;
  uint64_t size;
  HsEncoding encoding; /* Of a string. */
  HsObject array;      /* Where a string keeps them, unless inside itself: then HS_NO_OBJECT. */
} HsContents;

typedef struct
{
  char *description; /* "com.example.Shop.run (Shop.java:42)" */
  GArray *locals;    /* HsObject */
} HsFrame;

typedef struct
{
  char *name;
  HsObject object; /* Or HS_NO_OBJECT. */
  GArray *frames;  /* HsFrame, innermost first. */
} HsThread;

/* Takes the references of a row of objects for the graph. */
typedef struct HsLinker HsLinker;

/* Set in a target whose reference has HS_RANK_INCIDENTAL. No object's index has this bit. */
#define HS_LINK_INCIDENTAL 0x80000000U

/* Adds the next @count objects. The strong references of the i-th are @targets from ends[i - 1], or
 * 0, up to ends[i]; it has no others. */
void hs_linker_add (HsLinker *linker, uint32_t count, const uint32_t *ends,
                    const HsObject *targets);

/* Adds the next @count objects by asking references () about each. */
void hs_linker_ask (HsLinker *linker, uint32_t count);

/* What an object that nothing refers to says about the dump. */
typedef enum
{
  HS_GARBAGE_PLAIN,
  HS_GARBAGE_FILLER, /* Perhaps the collector's own, which a collection can leave behind. */
  HS_GARBAGE_FRESH,  /* It shows that the program has run since the last collection. */
} HsGarbageKind;

/* The reader's own record of an instance field. */
typedef struct HsFieldHandle HsFieldHandle;

/* Takes a field's name in the dump and its type: "int", or NULL for any reference. Returns the name
 * to show instead, or NULL. */
typedef const char *(*HsRenameFunc) (const char *name, const char *primitive, void *data);

struct HsRuntimeOps
{
  void (*free) (void *runtime_data);

  uint64_t (*address) (const HsHeap *heap, HsObject object);
  HsObject (*find) (const HsHeap *heap, uint64_t address);

  /* Every reference to an object in the dump, but for the one to the type's class_object. The
   * graph is built from this. Names and owners that take work to find are needed only if @named. */
  void (*references) (const HsHeap *heap, HsObject object, bool named, HsReferenceFunc func,
                      void *data);

  /* A finished layout, with values if @object is one. The layout of a variable-size class is
   * that of an instance with no elements. */
  HsLayout *(*layout) (const HsHeap *heap, HsTypeId type, HsObject object);

  /* The gaps and padding of a variable-size object, as in its layout but quickly. */
  uint64_t (*padding) (const HsHeap *heap, HsObject object);

  /* The rest may be NULL. Each that takes @fields appends HsField. */

  /* Gives @linker the objects from @first up to @end, in order: the same as references () would,
   * for a runtime that is quicker at many objects than at one. */
  void (*link) (const HsHeap *heap, HsObject first, HsObject end, HsLinker *linker);

  /* The type that a Class object stands for, else HS_NO_TYPE. */
  HsTypeId (*represented_type) (const HsHeap *heap, HsObject object);

  void (*fields) (const HsHeap *heap, HsObject object, GArray *fields);
  void (*statics) (const HsHeap *heap, HsTypeId type, GArray *fields);

  /* For hs-field.h. These find an instance field of a class, or a member of a struct that has a
   * value_type. The @name has @length bytes and need not end there. */
  const HsFieldHandle *(*find_field) (const HsHeap *heap, HsTypeId type, const char *name,
                                      size_t length);
  const HsFieldHandle *(*find_member) (const HsHeap *heap, uint32_t value_type, const char *name,
                                       size_t length);

  /* @holder is an object or struct that has the field. Any object may be asked for any element. */
  HsValue (*read_field) (const HsHeap *heap, HsValue holder, const HsFieldHandle *field);
  HsValue (*read_element) (const HsHeap *heap, HsObject array, uint64_t index);

  /* The shallow size that @array would have with @length elements; always 0 if that is unknown. */
  uint64_t (*array_size) (const HsHeap *heap, HsObject array, uint64_t length);

  /* Offers each field and static that @type declares to @func, while a mapping is applied. */
  void (*rename_fields) (HsHeap *heap, HsTypeId type, HsRenameFunc func, void *data);

  /* For arrays. The range is within the length. */
  uint64_t (*length) (const HsHeap *heap, HsObject array);
  void (*elements) (const HsHeap *heap, HsObject array, uint64_t first, uint32_t count,
                    GArray *fields);

  bool (*contents) (const HsHeap *heap, HsObject object, HsContents *contents);

  /* As in HsLibraryOps, for what the runtime itself defines, such as a boxed struct. */
  char *(*preview) (const HsHeap *heap, HsObject object);

  /* Likewise for a value that has a value_type: "Green", "{ X = 1, Y = 2 }". Never NULL. */
  char *(*preview_value) (const HsHeap *heap, HsValue value);

  /* The references inside an HS_VALUE_STRUCT, each named after its member. */
  void (*struct_references) (const HsHeap *heap, HsValue value, HsReferenceFunc func, void *data);

  /* Only for a runtime whose dumps have fresh garbage unless they follow a collection. */
  HsGarbageKind (*garbage_kind) (const HsHeap *heap, HsObject object);

  /* Appends with hs_threads_add (). */
  bool (*threads) (const HsHeap *heap, GArray *threads, HsProgress *progress, GError **error);
};

/* What the classes of the language's libraries mean, on the same terms. app/library answers. */
struct HsLibraryOps
{
  void (*free) (void *library_data);

  /* What a programmer would call the value of a box, enum, string builder or thread, escaped and
   * short; else NULL. Strings, arrays and collections are described through other functions. */
  char *(*preview) (const HsHeap *heap, HsObject object);

  /* The characters of a string builder, unescaped, as from hs_text_decode (); else NULL. */
  char *(*builder_text) (const HsHeap *heap, HsObject object, size_t max_chars);

  /* Unescaped. NULL if @object is none or no thread, or nothing in it tells it from others. */
  char *(*thread_name) (const HsHeap *heap, HsObject object);

  /* False for anything but a standard collection in the expected shape. */
  bool (*collection) (const HsHeap *heap, HsObject object, HsCollection *collection);

  /* In the collection's own order. Only a map has keys; otherwise they are HS_VALUE_NONE. */
  void (*entries) (const HsHeap *heap, HsObject object, HsEntryFunc func, void *data);

  /* Why the platform is done with the object, as in "a destroyed activity"; else NULL. Asked of
   * every object, so the usual answer must be quick. Translated, and lives for ever.
   * The function is NULL where no object has a lifecycle. */
  const char *(*destroyed_as) (const HsHeap *heap, HsObject object);

  /* If @record, whose type has HS_TYPE_BOOKKEEPING, is in the finalizer's queue or being finalized,
   * its object; else HS_NO_OBJECT. */
  HsObject (*queued_for_finalizer) (const HsHeap *heap, HsObject record);
};

/* Returns an empty array of HsThread that frees all they hold. */
GArray *hs_threads_new (void);

/* Each result is valid until the next one is added beside it. */
HsThread *hs_threads_add (GArray *threads, const char *name, HsObject object);
HsFrame *hs_thread_add_frame (HsThread *thread, const char *description);
