#include "base/hs-mapped-file.h"

#include "base/hs-fault-guard.h"
#include "base/hs-ref-count.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct
{
  HsMappedFile file;
  GBytes *bytes; /* NULL for a mapping. */
  HsFaultGuard *guard;
  int fd; /* Or -1. */
  struct timespec modified;
} Mapping;

static HsMappedFile *
fail (GError **error, int cause)
{
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (cause), g_strerror (cause));
  return NULL;
}

static char *
fingerprint_of (const struct stat *status)
{
  return g_strdup_printf ("%ju:%ju:%jd:%jd.%ld:%jd.%ld", (uintmax_t) status->st_dev,
                          (uintmax_t) status->st_ino, (intmax_t) status->st_size,
                          (intmax_t) status->st_mtim.tv_sec, status->st_mtim.tv_nsec,
                          (intmax_t) status->st_ctim.tv_sec, status->st_ctim.tv_nsec);
}

static HsMappedFile *
map (int fd, bool keep_fd, GError **error)
{
  struct stat status;

  if (fstat (fd, &status) != 0)
    return fail (error, errno);
  if (S_ISDIR (status.st_mode))
    return fail (error, EISDIR);
  if (status.st_size == 0)
    {
      g_autoptr (GBytes) nothing = g_bytes_new_static ("", 0);

      return hs_mapped_file_new_for_bytes (nothing);
    }

  const void *data = mmap (NULL, (size_t) status.st_size, PROT_READ, MAP_SHARED, fd, 0);
  if (data == MAP_FAILED)
    return fail (error, errno);

  Mapping *mapping = g_atomic_rc_box_new0 (Mapping);
  mapping->file.data = data;
  mapping->file.size = (uint64_t) status.st_size;
  mapping->file.fingerprint = status.st_nlink > 0 ? fingerprint_of (&status) : NULL;
  mapping->guard = hs_fault_guard_new (data, (size_t) status.st_size);
  mapping->fd = keep_fd ? fcntl (fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : -1;
  mapping->modified = status.st_mtim;
  return &mapping->file;
}

HsMappedFile *
hs_mapped_file_new_for_fd (int fd, GError **error)
{
  return map (fd, true, error);
}

HsMappedFile *
hs_mapped_file_open (const char *path, GError **error)
{
  const int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

  if (fd < 0)
    return fail (error, errno);

  HsMappedFile *file = map (fd, false, error);
  close (fd);
  return file;
}

HsMappedFile *
hs_mapped_file_new_for_bytes (GBytes *bytes)
{
  Mapping *mapping = g_atomic_rc_box_new0 (Mapping);

  mapping->bytes = g_bytes_ref (bytes);
  mapping->fd = -1;
  mapping->file.size = g_bytes_get_size (bytes);
  mapping->file.data = mapping->file.size > 0 ? g_bytes_get_data (bytes, NULL) : "";
  return &mapping->file;
}

const uint8_t *
hs_mapped_file_peek (const HsMappedFile *file, uint64_t position, size_t size, uint8_t *buffer)
{
  const Mapping *mapping = (const Mapping *) file;

  if (mapping->fd >= 0 && pread (mapping->fd, buffer, size, (off_t) position) == (ssize_t) size)
    return buffer;
  return file->data + position;
}

bool
hs_mapped_file_has_changed (const HsMappedFile *file)
{
  const Mapping *mapping = (const Mapping *) file;
  struct stat status;

  if (mapping->guard != NULL && hs_fault_guard_has_fired (mapping->guard))
    return true;
  if (mapping->fd < 0)
    return false;
  return fstat (mapping->fd, &status) != 0 || (uint64_t) status.st_size != file->size ||
         status.st_mtim.tv_sec != mapping->modified.tv_sec ||
         status.st_mtim.tv_nsec != mapping->modified.tv_nsec;
}

static void
clear_mapping (void *data)
{
  Mapping *mapping = data;

  if (mapping->bytes != NULL)
    g_bytes_unref (mapping->bytes);
  else
    {
      hs_fault_guard_free (mapping->guard);
      munmap ((void *) mapping->file.data, mapping->file.size);
    }
  if (mapping->fd >= 0)
    close (mapping->fd);
  if (mapping->file.origin != NULL)
    mapping->file.free_origin (mapping->file.origin);
  g_free (mapping->file.fingerprint);
}

HS_DEFINE_REF_COUNTED (HsMappedFile, file, hs_mapped_file, clear_mapping)
