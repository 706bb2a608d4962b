#include <fcntl.h>
#include <linux/fiemap.h>
#include <linux/fs.h>
#include <sys/ioctl.h>

#include <vector>

#include "descriptor.h"

namespace fastfill::platform {

std::optional<uint64_t> reflinkedBytes(const std::string& path) {
  constexpr uint32_t kExtentsAtOnce = 512;
  const Descriptor file = Descriptor::open(path, O_RDONLY | O_NONBLOCK);
  if (!file) return std::nullopt;
  std::vector<uint64_t> storage((sizeof(fiemap) + kExtentsAtOnce * sizeof(fiemap_extent)) / 8);
  auto* map = reinterpret_cast<fiemap*>(storage.data());
  map->fm_extent_count = kExtentsAtOnce;
  for (uint64_t shared = 0;;) {
    map->fm_length = FIEMAP_MAX_OFFSET;
    if (::ioctl(file.get(), FS_IOC_FIEMAP, map) != 0) return std::nullopt;
    for (uint32_t i = 0; i < map->fm_mapped_extents; ++i) {
      const fiemap_extent& extent = map->fm_extents[i];
      if (extent.fe_flags & FIEMAP_EXTENT_SHARED) shared += extent.fe_length;
      map->fm_start = extent.fe_logical + extent.fe_length;
    }
    if (map->fm_mapped_extents < kExtentsAtOnce) return shared;
  }
}

std::optional<Space> measureVolume(const std::string&) { return std::nullopt; }

// Tries an empty clone. The type of the file system is not enough, because XFS can be made without
// reflinks.
bool canClone(const std::string& folder) {
  const Descriptor empty = Descriptor::open(folder, O_WRONLY | O_TMPFILE, 0600);
  try {
    return empty && empty.cloneRange(0, 0, 0);
  } catch (const SystemError&) {
    return false;
  }
}

}  // namespace fastfill::platform
