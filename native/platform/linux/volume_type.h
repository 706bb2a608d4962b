#pragma once

#include <sys/vfs.h>

#include <cstdint>

namespace fastfill::platform {

// The magic numbers by which statfs names a file system. Older headers lack several of them.
constexpr uint32_t kExt = 0xef53, kXfs = 0x58465342, kBtrfs = 0x9123683e, kOverlay = 0x794c7630;
constexpr uint32_t kTmpfs = 0x01021994, kRamfs = 0x858458f6, kFuse = 0x65735546;
constexpr uint32_t kFat = 0x4d44, kExfat = 0x2011bab0;
constexpr uint32_t kCifs = 0xff534d42, kSmb2 = 0xfe534d42;

// Returns 0 if the system does not say.
inline uint32_t volumeTypeOf(int fd) {
  struct statfs volume = {};
  return ::fstatfs(fd, &volume) == 0 ? static_cast<uint32_t>(volume.f_type) : 0;
}

inline bool isSmb(uint32_t type) { return type == kCifs || type == kSmb2; }

}  // namespace fastfill::platform
