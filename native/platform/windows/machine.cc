#include <new>

#include "win32.h"

namespace fastfill::platform {

// These are ordinary pages, because large ones need a privilege that few accounts have.
Pages::Pages(size_t length)
    : data_(static_cast<uint8_t*>(
          VirtualAlloc(nullptr, length, MEM_COMMIT | MEM_RESERVE, PAGE_READWRITE))),
      length_(length) {
  if (data_ == nullptr) throw std::bad_alloc();
}

Pages::~Pages() { VirtualFree(data_, 0, MEM_RELEASE); }

void preferHugePages(uint8_t*, size_t) {}

bool hasArmAes() { return IsProcessorFeaturePresent(PF_ARM_V8_CRYPTO_INSTRUCTIONS_AVAILABLE) != 0; }
bool hasArmCrc() { return IsProcessorFeaturePresent(PF_ARM_V8_CRC32_INSTRUCTIONS_AVAILABLE) != 0; }

}  // namespace fastfill::platform
