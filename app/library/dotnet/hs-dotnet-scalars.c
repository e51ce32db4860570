/* The structs of the core library that programmers think of as one value: dates, Guid and decimal.
 * Each is formatted from its bytes, much as .NET prints it. */

#include "base/hs-cursor.h"
#include "library/dotnet/hs-dotnet.h"

#define TICKS_PER_SECOND 10000000ULL
#define TICKS_PER_MINUTE (60 * TICKS_PER_SECOND)
#define TICKS_PER_DAY (TICKS_PER_MINUTE * 60 * 24)
#define N_DAYS 3652059U /* In the years 1 to 9999. */

/* A DateTime has its ticks under two bits that say whether it is UTC or local. */
#define DATE_KIND_SHIFT 62
#define DATE_KIND_UTC 1U
#define DATE_TICKS_MASK ((1ULL << DATE_KIND_SHIFT) - 1)

static char *
format_day (uint64_t day)
{
  GDate date = { 0 };

  if (day >= N_DAYS)
    return NULL;
  g_date_set_julian (&date, (guint32) day + 1);
  return g_strdup_printf ("%04u-%02u-%02u", g_date_get_year (&date), g_date_get_month (&date),
                          g_date_get_day (&date));
}

/* With as much of a fraction as there is. */
static char *
format_time_of_day (uint64_t ticks)
{
  const uint32_t seconds = (uint32_t) (ticks % TICKS_PER_DAY / TICKS_PER_SECOND);
  char *text = g_strdup_printf ("%02u:%02u:%02u.%07u", seconds / 3600, seconds / 60 % 60,
                                seconds % 60, (uint32_t) (ticks % TICKS_PER_SECOND));
  char *last = text + strlen (text) - 1;

  while (*last == '0')
    last--;
  last[*last == '.' ? 0 : 1] = '\0';
  return text;
}

static char *
format_moment (uint64_t ticks, const char *zone)
{
  g_autofree char *day = format_day (ticks / TICKS_PER_DAY);
  g_autofree char *time = format_time_of_day (ticks);

  return day != NULL ? g_strconcat (day, " ", time, zone, NULL) : NULL;
}

static char *
format_date_time (const uint8_t *bytes)
{
  const uint64_t data = hs_load_le64 (bytes);

  return format_moment (data & DATE_TICKS_MASK,
                        data >> DATE_KIND_SHIFT == DATE_KIND_UTC ? " UTC" : "");
}

/* The offset in minutes, then a DateTime in UTC. */
static char *
format_date_time_offset (const uint8_t *bytes)
{
  const int32_t minutes = (int16_t) hs_load_le16 (bytes);
  g_autofree char *zone = g_strdup_printf (" %c%02d:%02d", minutes < 0 ? '-' : '+',
                                           ABS (minutes) / 60, ABS (minutes) % 60);

  return format_moment (
      (hs_load_le64 (bytes + 8) & DATE_TICKS_MASK) + (uint64_t) minutes * TICKS_PER_MINUTE, zone);
}

static char *
format_date_only (const uint8_t *bytes)
{
  return format_day (hs_load_le32 (bytes));
}

static char *
format_time_only (const uint8_t *bytes)
{
  return hs_load_le64 (bytes) < TICKS_PER_DAY ? format_time_of_day (hs_load_le64 (bytes)) : NULL;
}

/* "-1.02:03:04.5", with the days before the first point. */
static char *
format_time_span (const uint8_t *bytes)
{
  const uint64_t bits = hs_load_le64 (bytes);
  const char *sign = bits > INT64_MAX ? "-" : "";
  const uint64_t ticks = bits > INT64_MAX ? 0 - bits : bits;
  g_autofree char *time = format_time_of_day (ticks);

  if (ticks < TICKS_PER_DAY)
    return g_strconcat (sign, time, NULL);
  return g_strdup_printf ("%s%u.%s", sign, (uint32_t) (ticks / TICKS_PER_DAY), time);
}

static char *
format_guid (const uint8_t *bytes)
{
  return g_strdup_printf ("%08x-%04x-%04x-%04x-%04x%08x", hs_load_le32 (bytes),
                          hs_load_le16 (bytes + 4), hs_load_le16 (bytes + 6),
                          hs_load_be16 (bytes + 8), hs_load_be16 (bytes + 10),
                          hs_load_be32 (bytes + 12));
}

/* A word with a sign and a power of ten to divide by, then an integer of 96 bits. */
static char *
format_decimal (const uint8_t *bytes)
{
  const uint32_t flags = hs_load_le32 (bytes);
  const uint32_t scale = flags >> 16 & 0x1f;
  uint64_t words[] = { hs_load_le32 (bytes + 4), hs_load_le32 (bytes + 12),
                       hs_load_le32 (bytes + 8) };
  GString *text = g_string_new (NULL);

  for (uint32_t n_digits = 0; n_digits <= scale || (words[0] | words[1] | words[2]) != 0;
       n_digits++)
    {
      uint64_t rest = 0;

      for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
        {
          words[i] |= rest << 32;
          rest = words[i] % 10;
          words[i] /= 10;
        }
      if (n_digits == scale && scale > 0)
        g_string_prepend_c (text, '.');
      g_string_prepend_c (text, (char) ('0' + rest));
    }
  return g_string_free (g_string_prepend (text, flags > INT32_MAX ? "-" : ""), FALSE);
}

void
hs_dotnet_find_scalars (HsHeap *heap)
{
  static const HsScalar scalars[] = {
    { .name = "System.DateTime", .size = 8, .format = format_date_time },
    { .name = "System.DateTimeOffset", .size = 16, .format = format_date_time_offset },
    { .name = "System.DateOnly", .size = 4, .format = format_date_only },
    { .name = "System.TimeOnly", .size = 8, .format = format_time_only },
    { .name = "System.TimeSpan", .size = 8, .format = format_time_span },
    { .name = "System.Guid", .size = 16, .format = format_guid },
    { .name = "System.Decimal", .size = 16, .format = format_decimal },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (scalars); i++)
    {
      const HsTypeId type = hs_library_find_type (heap, scalars[i].name);

      if (type != HS_NO_TYPE)
        hs_heap_edit_type (heap, type)->scalar = &scalars[i];
    }
}
