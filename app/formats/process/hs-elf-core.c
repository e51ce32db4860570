/* Reads an x86-64 ELF core into an HsProcess. Loadable segments become its memory, and notes give
 * its threads and mapped files. Only the headers and notes are read; the memory stays in the
 * file. */

#include "formats/process/hs-elf-core.h"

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
hs_elf_core_probe (const uint8_t *start, size_t size)
{
  return size >= offsetof (Elf64_Ehdr, e_version) && memcmp (start, ELFMAG, SELFMAG) == 0 &&
         load_half (start, offsetof (Elf64_Ehdr, e_type)) == ET_CORE;
}

static char *
name_architecture (uint16_t machine)
{
  static const char *const names[] = {
    [EM_386] = "x86",    [EM_ARM] = "Arm32",           [EM_AARCH64] = "Arm64",
    [EM_S390] = "s390x", [EM_PPC64] = "PowerPC",       [EM_RISCV] = "RISC-V",
    [EM_X86_64] = "x32", [EM_LOONGARCH] = "LoongArch",
  };

  if (machine < G_N_ELEMENTS (names) && names[machine] != NULL)
    return g_strdup (names[machine]);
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
read_thread (HsProcess *process, HsCursor note, GError **error)
{
  const uint8_t *status = hs_cursor_take (&note, STATUS_REGISTERS + 8 * HS_PROCESS_N_REGISTERS);

  if (status == NULL)
    return true;

  HsProcessThread *thread = hs_vector_push (&process->threads, HsProcessThread, error);
  if (thread == NULL)
    return false;
  thread->id = hs_load_le32 (status + STATUS_THREAD_ID);
  for (size_t i = 0; i < HS_PROCESS_N_REGISTERS; i++)
    thread->registers[i] = hs_load_le64 (status + STATUS_REGISTERS + 8 * i);
  return true;
}

static bool
read_mappings (HsProcess *process, HsCursor note, GError **error)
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
      HsProcessMapping *mapping = hs_vector_push (&process->mappings, HsProcessMapping, error);

      if (mapping == NULL)
        return false;
      mapping->start = hs_cursor_le64 (&note);
      mapping->end = hs_cursor_le64 (&note);
      mapping->file_offset = hs_cursor_le64 (&note) * page_size;
      mapping->path =
          g_string_chunk_insert_len (process->paths, path, (gssize) MIN (length, PATH_MAX));
      hs_cursor_take (&paths, length + 1);
    }
  return true;
}

static bool
read_notes (HsProcess *process, HsCursor notes, GError **error)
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
      if ((type == NT_PRSTATUS && !read_thread (process, note, error)) ||
          (type == NT_FILE && !read_mappings (process, note, error)))
        return false;
    }
  return true;
}

/* Segments cannot hold more bytes than the file has. @unclaimed keeps those that share their bytes
 * from multiplying the work. */
static bool
add_segment (HsProcess *process, const HsMappedFile *file, Elf64_Phdr segment, uint64_t *unclaimed,
             GError **error)
{
  if ((segment.p_type != PT_LOAD && segment.p_type != PT_NOTE) || segment.p_filesz == 0 ||
      (segment.p_offset | segment.p_vaddr | segment.p_filesz) >= ADDRESS_LIMIT)
    return true;
  process->full_size = MAX (process->full_size, segment.p_offset + segment.p_filesz);
  if (segment.p_offset >= file->size)
    return true;

  const HsMemoryRange range = { segment.p_vaddr,
                                MIN (segment.p_filesz, file->size - segment.p_offset),
                                file->data + segment.p_offset };
  if (range.size > *unclaimed)
    return true;
  *unclaimed -= range.size;
  if (segment.p_type == PT_NOTE)
    return read_notes (process, hs_cursor_at (range.bytes, range.size, 0), error);
  return hs_vector_append (&process->ranges, &range, 1, sizeof range, error);
}

bool
hs_elf_core_read (HsProcess *process, const HsMappedFile *file, GError **error)
{
  uint64_t unclaimed = file->size;

  if (!check_architecture (file->data, error))
    return false;
  process->paths = g_string_chunk_new (4096);
  process->file_size = file->size;
  process->full_size = MAX (file->size, sizeof (Elf64_Ehdr));
  if (hs_process_is_cut (process))
    return true;

  HsCursor table =
      hs_cursor_at (file->data, file->size, MEMBER (64, file->data, Elf64_Ehdr, e_phoff));
  for (uint64_t left = count_segments (file); left > 0 && !table.failed; left--)
    {
      const uint8_t *entry = hs_cursor_take (&table, sizeof (Elf64_Phdr));

      if (entry == NULL)
        process->full_size = MAX (process->full_size, file->size + left * sizeof (Elf64_Phdr));
      else if (!add_segment (process, file, parse_segment (entry), &unclaimed, error))
        return false;
    }
  hs_process_sort (process);
  return true;
}

bool
hs_elf_module_data (const HsProcess *process, uint64_t base, uint64_t *start, uint64_t *end)
{
  const uint8_t *header = hs_memory_bytes (&process->memory, base, sizeof (Elf64_Ehdr));

  *start = UINT64_MAX;
  *end = 0;
  if (header == NULL || memcmp (header, ELFMAG, SELFMAG) != 0)
    return false;

  const uint64_t bias = MEMBER (16, header, Elf64_Ehdr, e_type) == ET_DYN ? base : 0;
  const size_t count = MIN (MEMBER (16, header, Elf64_Ehdr, e_phnum), 64);
  const uint8_t *table =
      hs_memory_bytes (&process->memory, base + MEMBER (64, header, Elf64_Ehdr, e_phoff),
                       count * sizeof (Elf64_Phdr));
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
