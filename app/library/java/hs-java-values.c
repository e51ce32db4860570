/* What a programmer would call the value of a box, a date, a string builder and the like. Each rule
 * reads a few fields, whose order the table at the end gives. */

#include "heap/hs-describe.h"
#include "library/java/hs-java.h"

#include <glib/gi18n.h>
#include <inttypes.h>

#define MAX_DECIMAL_SCALE 30

static HsInstance
value_instance (const HsHeap *heap, HsValue value)
{
  return hs_instance (heap, HS_PATTERNS_VALUES, hs_value_object (value));
}

static bool
has_class (const HsHeap *heap, HsObject object, const char *name)
{
  return object != HS_NO_OBJECT && g_str_equal (hs_heap_type_of (heap, object)->name, name);
}

static char *
preview_primitive (const HsInstance *self)
{
  const HsValue value = hs_instance_value (self, 0);

  return value.kind != HS_VALUE_OBJECT ? hs_describe_value (self->heap, value) : NULL;
}

bool
hs_java_add_cells (const HsInstance *self, uint32_t position, int64_t *sum)
{
  const HsArrayField cells = hs_collection_array (self, position);

  if (!cells.is_valid || cells.length > HS_MAX_PARTS)
    return false;
  for (uint64_t i = 0; i < cells.length; i++)
    {
      const HsInstance cell =
          value_instance (self->heap, hs_object_element (self->heap, cells.object, i));

      *sum = (int64_t) ((uint64_t) *sum +
                        (uint64_t) hs_value_integer (hs_instance_value (&cell, 0), 0));
    }
  return true;
}

static char *
preview_adder (const HsInstance *self)
{
  HsValue sum = hs_instance_value (self, 0);

  return sum.kind == HS_VALUE_SIGNED && hs_java_add_cells (self, 1, &sum.integer)
             ? hs_describe_value (self->heap, sum)
             : NULL;
}

bool
hs_java_number (const HsHeap *heap, HsObject object, int64_t *number)
{
  const HsInstance self = hs_instance (heap, HS_PATTERNS_VALUES, object);
  const HsValue value = hs_instance_value (&self, 0);

  *number = value.integer;
  if (value.kind != HS_VALUE_SIGNED)
    return false;
  return self.match->pattern->preview == preview_adder
             ? hs_java_add_cells (&self, 1, number)
             : self.match->pattern->preview == preview_primitive;
}

static char *
preview_flag (const HsInstance *self)
{
  return g_strdup (hs_instance_integer (self, 0) != 0 ? "true" : "false");
}

/* Holders can hold each other in a circle, so an inner one is not opened. */
static char *
preview_holder (const HsInstance *self)
{
  const HsValue value = hs_instance_value (self, 0);
  const HsInstance held = value_instance (self->heap, value);

  if (held.match != NULL && held.match->pattern->preview == preview_holder)
    return hs_describe_kind (self->heap, held.object);
  return hs_describe_value (self->heap, value);
}

static char *
preview_name (const HsInstance *self)
{
  g_autofree char *text = hs_value_text (self->heap, hs_instance_value (self, 0), HS_PREVIEW_CHARS);

  return text != NULL ? hs_text_escape (text) : NULL;
}

/* Most virtual threads have no name. A thread dump and Thread.threadId () know them by "tid". */
static char *
name_thread (const HsInstance *self)
{
  g_autofree char *name =
      hs_value_text (self->heap, hs_instance_value (self, 0), HS_THREAD_NAME_CHARS);
  const int64_t id = hs_instance_integer (self, 1);

  if (name != NULL && *name != '\0')
    return g_steal_pointer (&name);

  g_autofree char *number = g_strdup_printf ("%" PRId64, id);
  /* Translators: The number is the thread's id. */
  return id > 0 ? g_strdup_printf (_ ("Unnamed thread %s"), number) : NULL;
}

/* From JDK 9 on the characters are in a byte[], and the coder says whether they take two each. */
static char *
read_builder (const HsInstance *self, size_t max_chars)
{
  const HsObject array = hs_instance_object (self, 0);
  const uint64_t n_chars = (uint64_t) hs_instance_integer (self, 1);
  const bool has_bytes = has_class (self->heap, array, "byte[]");
  HsContents contents;

  if (!(has_bytes || has_class (self->heap, array, "char[]")) ||
      !hs_object_contents (self->heap, array, &contents))
    return NULL;
  if (has_bytes && hs_instance_integer (self, 2) > 0)
    contents.encoding = self->heap->wide_encoding;

  const uint32_t width = contents.encoding == HS_ENCODING_LATIN1 ? 1 : 2;
  return n_chars <= contents.size / width
             ? hs_text_decode (contents.bytes, n_chars * width, contents.encoding, max_chars)
             : NULL;
}

/* Only a number that fits into a long is worth showing in a line. */
static char *
preview_big_integer (const HsInstance *self)
{
  const HsObject words = hs_instance_object (self, 0);
  uint64_t magnitude = 0;
  HsContents contents;

  if (!has_class (self->heap, words, "int[]") ||
      !hs_object_contents (self->heap, words, &contents) || contents.size > sizeof magnitude)
    return NULL;
  for (uint64_t i = 0; i < contents.size / sizeof (int32_t); i++)
    magnitude = magnitude << 32 | (uint32_t) hs_object_element (self->heap, words, i).integer;
  return g_strdup_printf ("%s%" PRIu64, hs_instance_integer (self, 1) < 0 ? "-" : "", magnitude);
}

static char *
preview_big_decimal (const HsInstance *self)
{
  const int64_t digits = hs_instance_integer (self, 0);
  const int64_t scale = hs_instance_integer (self, 1);

  if (digits == INT64_MIN)
    return NULL;
  if (scale < 0 || scale > MAX_DECIMAL_SCALE)
    return g_strdup_printf ("%" PRId64 "E%+" PRId64, digits, -(int64_t) (int32_t) scale);

  GString *text = g_string_new (digits < 0 ? "-" : "");
  g_string_append_printf (text, "%0*" PRId64, (int) scale + 1, ABS (digits));
  if (scale > 0)
    g_string_insert_c (text, (gssize) text->len - scale, '.');
  return g_string_free (text, FALSE);
}

static char *
preview_uuid (const HsInstance *self)
{
  const uint64_t high = (uint64_t) hs_instance_integer (self, 0);
  const uint64_t low = (uint64_t) hs_instance_integer (self, 1);

  return g_strdup_printf ("%08" PRIx64 "-%04" PRIx64 "-%04" PRIx64 "-%04" PRIx64 "-%012" PRIx64,
                          high >> 32, high >> 16 & 0xffff, high & 0xffff, low >> 48,
                          low & 0xffffffffffff);
}

/* In UTC, as Instant.toString () has it. */
static char *
format_time (int64_t seconds, int64_t nanoseconds)
{
  const int64_t year_10000 = 253402300800;
  g_autoptr (GDateTime) time = seconds > -year_10000 && seconds < year_10000
                                   ? g_date_time_new_from_unix_utc (seconds)
                                   : NULL;

  if (time == NULL || nanoseconds < 0 || nanoseconds > 999999999)
    return NULL;

  g_autofree char *whole = g_date_time_format (time, "%Y-%m-%dT%H:%M:%S");
  int n_digits = 9;
  for (; n_digits > 0 && nanoseconds % 1000 == 0; n_digits -= 3)
    nanoseconds /= 1000;
  return g_strdup_printf ("%s%s%.*" PRId64 "Z", whole, n_digits > 0 ? "." : "", n_digits,
                          nanoseconds);
}

/* After a setter, the milliseconds are stale until the calendar date is normalised. */
static char *
preview_date (const HsInstance *self)
{
  const int64_t milliseconds = hs_instance_integer (self, 0);
  const int64_t rest = (milliseconds % 1000 + 1000) % 1000;

  if (hs_instance_integer (self, 1) == 0)
    return NULL;
  return format_time (milliseconds / 1000 - (milliseconds % 1000 < 0), rest * 1000000);
}

static char *
preview_instant (const HsInstance *self)
{
  return format_time (hs_instance_integer (self, 0), hs_instance_integer (self, 1));
}

static char *
preview_local_date (const HsInstance *self)
{
  return g_strdup_printf ("%04" PRId64 "-%02" PRId64 "-%02" PRId64, hs_instance_integer (self, 0),
                          hs_instance_integer (self, 1), hs_instance_integer (self, 2));
}

static char *
preview_picture (const HsInstance *self)
{
  return g_strdup_printf ("%" PRId64 " × %" PRId64, hs_instance_integer (self, 0),
                          hs_instance_integer (self, 1));
}

#define ATOMIC "java.util.concurrent.atomic.Atomic"
#define BOX .fields = "value", .preview = preview_primitive, .flags = HS_TYPE_BOX

const HsPattern hs_java_value_patterns[] = {
  { "java.lang.Boolean", BOX },
  { "java.lang.Byte", BOX },
  { "java.lang.Character", BOX },
  { "java.lang.Double", BOX },
  { "java.lang.Float", BOX },
  { "java.lang.Integer", BOX },
  { "java.lang.Long", BOX },
  { "java.lang.Short", BOX },
  { ATOMIC "Integer", .fields = "value", .preview = preview_primitive },
  { ATOMIC "Long", .fields = "value", .preview = preview_primitive },
  { "java.util.concurrent.atomic.Striped64$Cell", .fields = "value", .preview = preview_primitive },
  { "java.util.concurrent.ConcurrentHashMap$CounterCell", .fields = "value",
    .preview = preview_primitive },
  { "java.util.concurrent.atomic.LongAdder", .fields = "base cells", .preview = preview_adder },
  { ATOMIC "Boolean", .fields = "value", .preview = preview_flag },
  { ATOMIC "Reference", .fields = "value", .preview = preview_holder },
  { "java.util.Optional", .fields = "value", .preview = preview_holder },
  { "java.lang.Enum", .fields = "name", .preview = preview_name },
  { "java.lang.Module", .fields = "name", .preview = preview_name },
  { "java.lang.reflect.Field", .fields = "name", .preview = preview_name },
  { "java.lang.reflect.Method", .fields = "name", .preview = preview_name },
  { "java.nio.charset.Charset", .fields = "name|canonicalName", .preview = preview_name },
  { "java.io.File", .fields = "path", .preview = hs_preview_quoted },
  { "java.lang.ThreadGroup", .fields = "name", .preview = hs_preview_quoted },
  { "java.lang.Throwable", .fields = "detailMessage", .preview = hs_preview_quoted },
  { "java.net.URI", .fields = "string", .preview = hs_preview_quoted },
  { "java.util.regex.Pattern", .fields = "pattern", .preview = hs_preview_quoted },
  { "java.lang.Thread", .fields = "?name ?tid", .preview = hs_preview_quoted,
    .thread_name = name_thread },
  { "java.lang.AbstractStringBuilder", .fields = "value count ?coder",
    .preview = hs_preview_builder, .builder_text = read_builder },
  { "java.math.BigInteger", .fields = "mag signum", .preview = preview_big_integer },
  { "java.math.BigDecimal", .fields = "intCompact scale", .preview = preview_big_decimal },
  { "java.util.UUID", .fields = "mostSigBits leastSigBits", .preview = preview_uuid },
  { "java.util.Date", .fields = "fastTime|milliseconds ?cdate.normalized",
    .preview = preview_date },
  { "java.time.Instant", .fields = "seconds nanos", .preview = preview_instant },
  { "java.time.LocalDate", .fields = "year month day", .preview = preview_local_date },
  { "android.content.ComponentName", .fields = "mClass", .preview = preview_name },
  { "android.graphics.Bitmap", .fields = "mWidth mHeight", .preview = preview_picture },
  { 0 },
};
