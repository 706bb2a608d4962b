#pragma once

#include <cstdint>

namespace fastfill::platform {

// The fields of the kernel's struct statx that are needed here. musl and older glibc lack them.
// musl also has no wrapper for statx or pwritev2, so both are called through syscall().
struct Statx {
  uint32_t mask;
  uint32_t before[38];
  uint32_t directOffsetAlignment;
  uint32_t after[24];
};
static_assert(sizeof(Statx) == 256);
constexpr uint32_t kStatxDirectAlignment = 0x2000;  // This is STATX_DIOALIGN.
constexpr uint32_t kStatxBasicFields = 0x7ff;       // This is STATX_BASIC_STATS.
constexpr int kStatxAskServer = 0x2000;             // This is AT_STATX_FORCE_SYNC.

}  // namespace fastfill::platform
