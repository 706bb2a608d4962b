#include <sys/auxv.h>
#include <sys/mman.h>

#include <new>

#include "../platform.h"

namespace fastfill::platform {
namespace {

constexpr size_t kHugePage = 2 << 20;

size_t roundUp(size_t value, size_t unit) { return (value + unit - 1) / unit * unit; }

uint8_t* mapPages(size_t length) {
  void* start = ::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  return static_cast<uint8_t*>(start);
}

}  // namespace

// Large buffers use huge pages. A request to the device can hold only so many separate pieces of
// memory, so direct I/O from huge pages makes far larger requests. That is this engine's main
// source of speed.
Pages::Pages(size_t length) {
  if (length < kHugePage / 2) {
    length_ = roundUp(length, kAlignment);
    data_ = mapPages(length_);
  } else {
    length_ = roundUp(length, kHugePage);
    uint8_t* mapped = mapPages(length_ + kHugePage);
    const auto address = reinterpret_cast<uintptr_t>(mapped);
    const size_t lead = roundUp(address, kHugePage) - address;
    data_ = mapped + lead;
    if (lead > 0) ::munmap(mapped, lead);
    ::munmap(data_ + length_, kHugePage - lead);
    ::madvise(data_, length_, MADV_HUGEPAGE);
  }
  // Without this, a fork during direct I/O could copy pages while the device still uses them.
  ::madvise(data_, length_, MADV_DONTFORK);
}

Pages::~Pages() { ::munmap(data_, length_); }

void preferHugePages(uint8_t* data, size_t length) {
  const auto address = reinterpret_cast<uintptr_t>(data);
  const size_t lead = roundUp(address, kHugePage) - address;
  if (length < lead + kHugePage) return;
  ::madvise(data + lead, (length - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

#ifdef __aarch64__
bool hasArmAes() { return (::getauxval(AT_HWCAP) & HWCAP_AES) != 0; }
bool hasArmCrc() { return (::getauxval(AT_HWCAP) & HWCAP_CRC32) != 0; }
#endif

}  // namespace fastfill::platform
