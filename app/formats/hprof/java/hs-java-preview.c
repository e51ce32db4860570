#include "formats/hprof/java/hs-java-private.h"

#include "heap/hs-describe.h"

#include <inttypes.h>

#define PREVIEW_CHARS 120U
#define THREAD_NAME_CHARS 200U
#define MAX_DECIMAL_SCALE 30

/* Each comment lists the fields of its patterns. */
typedef enum
{
  BOX,         /* value */
  NUMBER,      /* value */
  ADDER,       /* base, cells */
  FLAG,        /* a number that stands for a boolean */
  HOLDER,      /* a reference */
  NAME,        /* a string, shown bare */
  TEXT,        /* a string, shown in quotes */
  THREAD,      /* name */
  BUILDER,     /* array, length, whether its bytes are UTF-16 */
  BIG_INTEGER, /* magnitude, sign */
  BIG_DECIMAL, /* digits unless they are too many for a long, scale */
  UUID,        /* high bits, low bits */
  DATE,        /* milliseconds since 1970, a calendar date that overrules them */
  INSTANT,     /* seconds since 1970, nanoseconds */
  LOCAL_DATE,  /* year, month, day */
  PICTURE,     /* width, height */
} Form;

#define ATOMIC "java.util.concurrent.atomic.Atomic"

const HsJavaPattern hs_java_value_patterns[] = {
  { "java.lang.Boolean", BOX, "value", NULL },
  { "java.lang.Byte", BOX, "value", NULL },
  { "java.lang.Character", BOX, "value", NULL },
  { "java.lang.Double", BOX, "value", NULL },
  { "java.lang.Float", BOX, "value", NULL },
  { "java.lang.Integer", BOX, "value", NULL },
  { "java.lang.Long", BOX, "value", NULL },
  { "java.lang.Short", BOX, "value", NULL },
  { ATOMIC "Integer", NUMBER, "value", NULL },
  { ATOMIC "Long", NUMBER, "value", NULL },
  { "java.util.concurrent.atomic.Striped64$Cell", NUMBER, "value", NULL },
  { "java.util.concurrent.ConcurrentHashMap$CounterCell", NUMBER, "value", NULL },
  { "java.util.concurrent.atomic.LongAdder", ADDER, "base cells", NULL },
  { ATOMIC "Boolean", FLAG, "value", NULL },
  { ATOMIC "Reference", HOLDER, "value", NULL },
  { "java.util.Optional", HOLDER, "value", NULL },
  { "java.lang.Enum", NAME, "name", NULL },
  { "java.lang.Module", NAME, "name", NULL },
  { "java.lang.reflect.Field", NAME, "name", NULL },
  { "java.lang.reflect.Method", NAME, "name", NULL },
  { "java.nio.charset.Charset", NAME, "name|canonicalName", NULL },
  { "java.io.File", TEXT, "path", NULL },
  { "java.lang.ThreadGroup", TEXT, "name", NULL },
  { "java.lang.Throwable", TEXT, "detailMessage", NULL },
  { "java.net.URI", TEXT, "string", NULL },
  { "java.util.regex.Pattern", TEXT, "pattern", NULL },
  { "java.lang.Thread", THREAD, "name", NULL },
  { "java.lang.AbstractStringBuilder", BUILDER, "value count ?coder", NULL },
  { "java.math.BigInteger", BIG_INTEGER, "mag signum", NULL },
  { "java.math.BigDecimal", BIG_DECIMAL, "intCompact scale", NULL },
  { "java.util.UUID", UUID, "mostSigBits leastSigBits", NULL },
  { "java.util.Date", DATE, "fastTime|milliseconds ?cdate", NULL },
  { "java.time.Instant", INSTANT, "seconds nanos", NULL },
  { "java.time.LocalDate", LOCAL_DATE, "year month day", NULL },
  { "android.content.ComponentName", NAME, "mClass", NULL },
  { "android.graphics.Bitmap", PICTURE, "mWidth mHeight", NULL },
  { 0 },
};

static HsJavaView
view_value (const HsHprof *dump, HsObject object)
{
  return hs_java_view (dump, &dump->java->values, object);
}

bool
hs_java_is_box (const HsJavaMatch *value_match)
{
  return value_match != NULL && value_match->form == BOX;
}

bool
hs_java_add_cells (const HsHprof *dump, int64_t base, HsValue cells, int64_t *sum)
{
  const HsObject array = hs_java_object_of (cells);
  const HsHprofRecord record = hs_hprof_record (dump, array);
  uint64_t total = (uint64_t) base;

  if (cells.kind != HS_VALUE_NULL &&
      (record.element != HS_HPROF_OBJECT || record.length > HS_JAVA_MAX_PARTS))
    return false;
  for (uint32_t i = 0; i < record.length; i++)
    {
      const HsJavaView cell =
          view_value (dump, hs_java_object_of (hs_hprof_read_element (dump, array, i)));

      total += (uint64_t) hs_hprof_integer (hs_java_value (&cell, 0), 0);
    }
  *sum = (int64_t) total;
  return true;
}

bool
hs_java_number (const HsHprof *dump, HsObject object, int64_t *number)
{
  const HsJavaView view = view_value (dump, object);

  if (view.match == NULL || hs_java_value (&view, 0).kind != HS_VALUE_SIGNED)
    return false;
  *number = hs_java_integer (&view, 0);
  if (view.match->form == ADDER)
    return hs_java_add_cells (dump, *number, hs_java_value (&view, 1), number);
  return view.match->form == BOX || view.match->form == NUMBER;
}

char *
hs_java_thread_name (const HsHprof *dump, HsObject object)
{
  const HsJavaView view = view_value (dump, object);

  if (view.match == NULL || view.match->form != THREAD)
    return NULL;
  return hs_hprof_text (dump, hs_java_object (&view, 0), THREAD_NAME_CHARS);
}

static char *
preview_primitive (const HsJavaView *view)
{
  const HsValue value = hs_java_value (view, 0);

  return value.kind != HS_VALUE_OBJECT ? hs_describe_value (view->dump->heap, value) : NULL;
}

static char *
preview_adder (const HsJavaView *view)
{
  HsValue sum = { .kind = HS_VALUE_SIGNED };

  return hs_java_number (view->dump, view->object, &sum.integer)
             ? hs_describe_value (view->dump->heap, sum)
             : NULL;
}

/* Holders can hold each other in a circle, so an inner one is not opened. */
static char *
preview_holder (const HsJavaView *view)
{
  const HsValue value = hs_java_value (view, 0);
  const HsJavaView held = view_value (view->dump, hs_java_object_of (value));

  if (held.match != NULL && held.match->form == HOLDER)
    return hs_describe_kind (view->dump->heap, held.object);
  return hs_describe_value (view->dump->heap, value);
}

static char *
preview_text (const HsJavaView *view)
{
  g_autofree char *text = hs_hprof_text (view->dump, hs_java_object (view, 0), PREVIEW_CHARS);

  if (text == NULL)
    return NULL;
  return view->match->form == NAME ? hs_text_escape (text) : hs_text_quote (text);
}

static char *
read_builder (const HsJavaView *view, size_t max_chars)
{
  const HsHprofRecord array = hs_hprof_record (view->dump, hs_java_object (view, 0));
  const uint64_t n_chars = (uint64_t) hs_java_integer (view, 1);
  HsEncoding encoding = HS_ENCODING_UTF16_BE;

  if (array.element == HS_HPROF_BYTE)
    encoding = hs_java_integer (view, 2) > 0 ? view->dump->wide_encoding : HS_ENCODING_LATIN1;
  else if (array.element != HS_HPROF_CHAR)
    return NULL;

  const uint32_t width = encoding == HS_ENCODING_LATIN1 ? 1 : 2;
  const uint64_t n_bytes = (uint64_t) array.length * hs_hprof_basic_size (array.element, 0);
  if (array.values == NULL || n_chars > n_bytes / width)
    return NULL;

  return hs_text_decode (array.values, n_chars * width, encoding, max_chars);
}

static char *
preview_builder (const HsJavaView *view)
{
  g_autofree char *text = read_builder (view, PREVIEW_CHARS);

  return text != NULL ? hs_text_quote (text) : NULL;
}

char *
hs_java_builder_text (const HsHeap *heap, HsObject object, size_t max_chars)
{
  const HsJavaView view = view_value (hs_hprof_of (heap), object);

  return view.match != NULL && view.match->form == BUILDER ? read_builder (&view, max_chars) : NULL;
}

/* Only a number that fits into a long is worth showing in a line. */
static char *
preview_big_integer (const HsJavaView *view)
{
  const HsObject words = hs_java_object (view, 0);
  const HsHprofRecord record = hs_hprof_record (view->dump, words);
  uint64_t magnitude = 0;

  if (record.element != HS_HPROF_INT || record.values == NULL || record.length > 2)
    return NULL;
  for (uint32_t i = 0; i < record.length; i++)
    magnitude = magnitude << 32 |
                (uint32_t) hs_hprof_integer (hs_hprof_read_element (view->dump, words, i), 0);
  return g_strdup_printf ("%s%" PRIu64, hs_java_integer (view, 1) < 0 ? "-" : "", magnitude);
}

static char *
preview_big_decimal (const HsJavaView *view)
{
  const int64_t digits = hs_java_integer (view, 0);
  const int64_t scale = hs_java_integer (view, 1);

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
preview_uuid (const HsJavaView *view)
{
  const uint64_t high = (uint64_t) hs_java_integer (view, 0);
  const uint64_t low = (uint64_t) hs_java_integer (view, 1);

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
preview_date (const HsJavaView *view)
{
  const int64_t milliseconds = hs_java_integer (view, 0);
  const int64_t rest = (milliseconds % 1000 + 1000) % 1000;
  const HsObject calendar = hs_java_object (view, 1);

  if (hs_hprof_integer (hs_hprof_get_field (view->dump, calendar, "normalized"), 1) == 0)
    return NULL;
  return format_time (milliseconds / 1000 - (milliseconds % 1000 < 0), rest * 1000000);
}

char *
hs_java_preview (const HsHeap *heap, HsObject object)
{
  const HsJavaView view = view_value (hs_hprof_of (heap), object);

  if (view.match == NULL)
    return NULL;
  switch ((Form) view.match->form)
    {
    case BOX:
    case NUMBER:
      return preview_primitive (&view);
    case ADDER:
      return preview_adder (&view);
    case FLAG:
      return g_strdup (hs_java_integer (&view, 0) != 0 ? "true" : "false");
    case HOLDER:
      return preview_holder (&view);
    case NAME:
    case TEXT:
    case THREAD:
      return preview_text (&view);
    case BUILDER:
      return preview_builder (&view);
    case BIG_INTEGER:
      return preview_big_integer (&view);
    case BIG_DECIMAL:
      return preview_big_decimal (&view);
    case UUID:
      return preview_uuid (&view);
    case DATE:
      return preview_date (&view);
    case INSTANT:
      return format_time (hs_java_integer (&view, 0), hs_java_integer (&view, 1));
    case LOCAL_DATE:
      return g_strdup_printf ("%04" PRId64 "-%02" PRId64 "-%02" PRId64, hs_java_integer (&view, 0),
                              hs_java_integer (&view, 1), hs_java_integer (&view, 2));
    case PICTURE:
      return g_strdup_printf ("%" PRId64 " × %" PRId64, hs_java_integer (&view, 0),
                              hs_java_integer (&view, 1));
    default:
      return NULL;
    }
}
