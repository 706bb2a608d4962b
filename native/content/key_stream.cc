#include "key_stream.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "aes.h"

namespace fastfill {

const std::vector<AesKernel>& availableKernels() {
  static const std::vector<AesKernel> kernels = [] {
    std::vector<AesKernel> found = x86Kernels();
    for (const AesKernel& kernel : armKernels()) found.push_back(kernel);
    found.push_back(portableKernel());
    return found;
  }();
  return kernels;
}

const AesKernel& kernelNamed(const std::string& name) {
  for (const AesKernel& kernel : availableKernels()) {
    if (name == kernel.name) return kernel;
  }
  throw std::invalid_argument("no such AES kernel on this processor");
}

KeyStream::KeyStream(const Key& key, const AesKernel& kernel)
    : keys_(expandKey(key)), kernel_(kernel) {}

void KeyStream::read(uint64_t lane, uint64_t offset, uint8_t* out, size_t length) const {
  constexpr size_t kBatch = AesKernel::kBatchBytes;
  while (length > 0) {
    const size_t skip = offset % 16;
    size_t made = length - length % kBatch;
    if (skip == 0 && made > 0) {
      kernel_.encrypt(keys_, lane, offset / 16, out, made / kBatch);
    } else {
      uint8_t batch[kBatch];
      kernel_.encrypt(keys_, lane, offset / 16, batch, 1);
      made = std::min(length, kBatch - skip);
      std::memcpy(out, batch + skip, made);
    }
    offset += made;
    out += made;
    length -= made;
  }
}

}  // namespace fastfill
