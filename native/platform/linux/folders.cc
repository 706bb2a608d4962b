#include <fcntl.h>
#include <sys/stat.h>

#include <cstdio>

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

bool removeFolderIfEmpty(const std::string& path) { return ::rmdir(path.c_str()) == 0; }

}  // namespace fastfill::platform
