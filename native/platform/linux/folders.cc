#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <cstdio>
#include <string_view>

#include "descriptor.h"

namespace fastfill::platform {

bool makeFolder(const std::string& path) {
  if (retryInterrupted([&] { return ::mkdir(path.c_str(), 0777); }) == 0) return true;
  if (errno != EEXIST) fail("mkdir");
  return false;
}

bool renameFolder(const std::string& from, const std::string& to) {
  if (renameIfFree(from, to)) return true;
  // NFS cannot refuse to replace. The kernel has just looked for the name, though, and a plain
  // rename can replace only an empty folder.
  return (errno == EINVAL || errno == ENOSYS) && ::rename(from.c_str(), to.c_str()) == 0;
}

std::optional<size_t> countEntries(const std::string& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(::opendir(folder.c_str()), ::closedir);
  if (!listing) return std::nullopt;
  size_t count = 0;
  errno = 0;
  while (const dirent* entry = ::readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") ++count;
  }
  return errno == 0 ? std::optional(count) : std::nullopt;
}

bool removeFolderIfEmpty(const std::string& path) {
  return ::rmdir(path.c_str()) == 0 || errno == ENOENT;
}

}  // namespace fastfill::platform
