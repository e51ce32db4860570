#include "formats/clr/hs-clr-core.h"

#include "base/hs-error.h"

#include <elf.h>
#include <glib/gi18n.h>

#define STATUS_THREAD_ID 32
#define STATUS_REGISTERS 112

/* Above every address of a process, and low enough that sums of addresses do not wrap. */
#define ADDRESS_LIMIT ((uint64_t) 1 << 57)

#define MEMBER(bits, bytes, Type, member) hs_load_le##bits ((bytes) + offsetof (Type, member))

static Elf64_Phdr
parse_segment (const uint8_t *bytes)
{
  return (Elf64_Phdr){ .p_type = MEMBER (32, bytes, Elf64_Phdr, p_type),
                       .p_flags = MEMBER (32, bytes, Elf64_Phdr, p_flags),
                       .p_offset = MEMBER (64, bytes, Elf64_Phdr, p_offset),
                       .p_vaddr = MEMBER (64, bytes, Elf64_Phdr, p_vaddr),
                       .p_filesz = MEMBER (64, bytes, Elf64_Phdr, p_filesz),
                       .p_memsz = MEMBER (64, bytes, Elf64_Phdr, p_memsz) };
}

static uint16_t
load_half (const uint8_t *header, size_t offset)
{
  return (header[EI_DATA] == ELFDATA2MSB ? hs_load_be16 : hs_load_le16) (header + offset);
}

bool
hs_clr_core_probe (const uint8_t *start, size_t size)
{
  return size >= offsetof (Elf64_Ehdr, e_version) && memcmp (start, ELFMAG, SELFMAG) == 0 &&
         load_half (start, offsetof (Elf64_Ehdr, e_type)) == ET_CORE;
}

static char *
name_architecture (uint16_t machine)
{
  static const struct
  {
    uint16_t machine;
    const char *name;
  } names[] = { { EM_386, "x86" },    { EM_ARM, "Arm32" },          { EM_AARCH64, "Arm64" },
                { EM_S390, "s390x" }, { EM_PPC64, "PowerPC" },      { EM_RISCV, "RISC-V" },
                { EM_X86_64, "x32" }, { EM_LOONGARCH, "LoongArch" } };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    if (names[i].machine == machine)
      return g_strdup (names[i].name);
  /* Translators: as in "a process on processor type 8". */
  return g_strdup_printf (_ ("processor type %u"), machine);
}

static bool
check_architecture (const uint8_t *header, GError **error)
{
  const uint16_t machine = load_half (header, offsetof (Elf64_Ehdr, e_machine));

  if (machine == EM_X86_64 && header[EI_CLASS] == ELFCLASS64 && header[EI_DATA] == ELFDATA2LSB)
    return true;

  g_autofree char *name = name_architecture (machine);
  g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
               _ ("This is a core dump of a process on %s, and only those from x86-64 can be read. "
                  "For a .NET process, take a dump with “dotnet-gcdump collect” instead"),
               name);
  return false;
}

/* A count that does not fit the header stands in the first section header. */
static uint64_t
count_segments (const HsMappedFile *file)
{
  const uint16_t count = MEMBER (16, file->data, Elf64_Ehdr, e_phnum);
  HsCursor section =
      hs_cursor_at (file->data, file->size, MEMBER (64, file->data, Elf64_Ehdr, e_shoff));

  if (count != PN_XNUM)
    return count;
  hs_cursor_take (&section, offsetof (Elf64_Shdr, sh_info));
  return hs_cursor_le32 (&section);
}

static bool
read_thread (HsClrCore *core, HsCursor note, GError **error)
{
  const uint8_t *status = hs_cursor_take (&note, STATUS_REGISTERS + 8 * HS_CLR_N_REGISTERS);

  if (status == NULL)
    return true;

  HsClrOsThread *thread = hs_vector_push (&core->threads, HsClrOsThread, error);
  if (thread == NULL)
    return false;
  thread->id = hs_load_le32 (status + STATUS_THREAD_ID);
  for (size_t i = 0; i < HS_CLR_N_REGISTERS; i++)
    thread->registers[i] = hs_load_le64 (status + STATUS_REGISTERS + 8 * i);
  return true;
}

static bool
read_mappings (HsClrCore *core, HsCursor note, GError **error)
{
  const uint64_t count = hs_cursor_le64 (&note);
  const uint64_t page_size = hs_cursor_le64 (&note);
  HsCursor paths = note;

  if (count > hs_cursor_left (&note) / 24)
    return true;
  hs_cursor_take (&paths, 24 * count);
  for (uint64_t i = 0; i < count && hs_cursor_left (&paths) > 0; i++)
    {
      const char *path = (const char *) paths.data + paths.position;
      const size_t length = strnlen (path, hs_cursor_left (&paths));
      HsClrMapping *mapping = hs_vector_push (&core->mappings, HsClrMapping, error);

      if (mapping == NULL)
        return false;
      mapping->start = hs_cursor_le64 (&note);
      mapping->end = hs_cursor_le64 (&note);
      mapping->file_offset = hs_cursor_le64 (&note) * page_size;
      mapping->path =
          g_string_chunk_insert_len (core->paths, path, (gssize) MIN (length, PATH_MAX));
      hs_cursor_take (&paths, length + 1);
    }
  return true;
}

static bool
read_notes (HsClrCore *core, HsCursor notes, GError **error)
{
  while (hs_cursor_left (&notes) > 0)
    {
      const uint32_t name_size = hs_cursor_le32 (&notes);
      const uint32_t size = hs_cursor_le32 (&notes);
      const uint32_t type = hs_cursor_le32 (&notes);

      hs_cursor_take (&notes, hs_align (name_size, 4));

      const HsCursor note = hs_cursor_at (hs_cursor_take (&notes, hs_align (size, 4)), size, 0);
      if (notes.failed)
        break;
      if ((type == NT_PRSTATUS && !read_thread (core, note, error)) ||
          (type == NT_FILE && !read_mappings (core, note, error)))
        return false;
    }
  return true;
}

/* Segments cannot hold more bytes than the file has. @unclaimed keeps those that share their bytes
 * from multiplying the work. */
static bool
add_segment (HsClrCore *core, const HsMappedFile *file, Elf64_Phdr segment, uint64_t *unclaimed,
             GError **error)
{
  if ((segment.p_type != PT_LOAD && segment.p_type != PT_NOTE) || segment.p_filesz == 0 ||
      (segment.p_offset | segment.p_vaddr | segment.p_filesz) >= ADDRESS_LIMIT)
    return true;
  core->full_size = MAX (core->full_size, segment.p_offset + segment.p_filesz);
  if (segment.p_offset >= file->size)
    return true;

  const HsClrRange range = { segment.p_vaddr, MIN (segment.p_filesz, file->size - segment.p_offset),
                             file->data + segment.p_offset };
  if (range.size > *unclaimed)
    return true;
  *unclaimed -= range.size;
  if (segment.p_type == PT_NOTE)
    return read_notes (core, hs_cursor_at (range.bytes, range.size, 0), error);
  return hs_vector_append (&core->ranges, &range, 1, sizeof range, error);
}

static int
compare_ranges (const void *a, const void *b)
{
  return HS_COMPARE (((const HsClrRange *) a)->address, ((const HsClrRange *) b)->address);
}

static int
compare_mappings (const void *a, const void *b)
{
  return HS_COMPARE (((const HsClrMapping *) a)->start, ((const HsClrMapping *) b)->start);
}

static int
compare_threads (const void *a, const void *b)
{
  return HS_COMPARE (((const HsClrOsThread *) a)->id, ((const HsClrOsThread *) b)->id);
}

/* Joins neighbours that follow each other in the file too, since objects lie across them. */
static HsClrMemory
join_ranges (HsVector *vector)
{
  HsClrRange *ranges = vector->items;
  uint32_t n_joined = MIN (vector->length, 1);

  hs_vector_sort (vector, sizeof (HsClrRange), compare_ranges);
  for (uint64_t i = 1; i < vector->length; i++)
    {
      HsClrRange *last = &ranges[n_joined - 1];
      const uint64_t end = last->address + last->size;

      if (ranges[i].address == end && ranges[i].bytes == last->bytes + last->size)
        last->size += ranges[i].size;
      else if (ranges[i].address >= end)
        ranges[n_joined++] = ranges[i];
    }
  return (HsClrMemory){ ranges, n_joined };
}

bool
hs_clr_core_read (HsClrCore *core, const HsMappedFile *file, GError **error)
{
  uint64_t unclaimed = file->size;

  if (!check_architecture (file->data, error))
    return false;
  core->paths = g_string_chunk_new (4096);
  core->file_size = file->size;
  core->full_size = MAX (file->size, sizeof (Elf64_Ehdr));
  if (hs_clr_core_is_cut (core))
    return true;

  HsCursor table =
      hs_cursor_at (file->data, file->size, MEMBER (64, file->data, Elf64_Ehdr, e_phoff));
  for (uint64_t left = count_segments (file); left > 0 && !table.failed; left--)
    {
      const uint8_t *entry = hs_cursor_take (&table, sizeof (Elf64_Phdr));

      if (entry == NULL)
        core->full_size = MAX (core->full_size, file->size + left * sizeof (Elf64_Phdr));
      else if (!add_segment (core, file, parse_segment (entry), &unclaimed, error))
        return false;
    }
  core->memory = join_ranges (&core->ranges);
  hs_vector_sort (&core->mappings, sizeof (HsClrMapping), compare_mappings);
  hs_vector_sort (&core->threads, sizeof (HsClrOsThread), compare_threads);
  return true;
}

void
hs_clr_core_clear (HsClrCore *core)
{
  hs_vector_clear (&core->mappings);
  hs_vector_clear (&core->threads);
  hs_vector_clear (&core->ranges);
  g_clear_pointer (&core->paths, g_string_chunk_free);
}

static int
compare_with_mapping (const void *key, const void *item)
{
  const uint64_t address = *(const uint64_t *) key;
  const HsClrMapping *mapping = item;

  return address < mapping->start ? -1 : address >= mapping->end;
}

const HsClrMapping *
hs_clr_core_mapping_at (const HsClrCore *core, uint64_t address)
{
  if (core->mappings.length == 0)
    return NULL;
  return bsearch (&address, core->mappings.items, core->mappings.length, sizeof (HsClrMapping),
                  compare_with_mapping);
}

const HsClrOsThread *
hs_clr_core_find_thread (const HsClrCore *core, uint64_t id)
{
  const HsClrOsThread key = { .id = (uint32_t) id };

  if (core->threads.length == 0 || id > UINT32_MAX)
    return NULL;
  return bsearch (&key, core->threads.items, core->threads.length, sizeof key, compare_threads);
}

bool
hs_clr_core_module_data (const HsClrCore *core, uint64_t base, uint64_t *start, uint64_t *end)
{
  const uint8_t *header = hs_clr_memory_bytes (&core->memory, base, sizeof (Elf64_Ehdr));

  *start = UINT64_MAX;
  *end = 0;
  if (header == NULL || memcmp (header, ELFMAG, SELFMAG) != 0)
    return false;

  const uint64_t bias = MEMBER (16, header, Elf64_Ehdr, e_type) == ET_DYN ? base : 0;
  const size_t count = MIN (MEMBER (16, header, Elf64_Ehdr, e_phnum), 64);
  const uint8_t *table = hs_clr_memory_bytes (
      &core->memory, base + MEMBER (64, header, Elf64_Ehdr, e_phoff), count * sizeof (Elf64_Phdr));
  for (size_t i = 0; table != NULL && i < count; i++)
    {
      const Elf64_Phdr segment = parse_segment (table + i * sizeof (Elf64_Phdr));

      if (segment.p_type == PT_LOAD && (segment.p_flags & PF_W))
        {
          *start = MIN (*start, bias + segment.p_vaddr);
          *end = MAX (*end, bias + segment.p_vaddr + segment.p_memsz);
        }
    }
  return *start < *end && *end < ADDRESS_LIMIT;
}
