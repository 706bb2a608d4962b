#include "key_stream.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "aes.h"

namespace fastfill {

// The test encrypts two batches, so that every register is used, and its counter carries past 32
// bits. The expected bytes come from:
//   openssl enc -aes-128-ctr -K 000102030405060708090a0b0c0d0e0f
//               -iv 000000000000000500000000fffffff0
bool AesKernel::givesKnownAnswer() const {
  constexpr Key kKey = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  constexpr uint64_t kKnownHash = 0x7b97317db8d172c3;  // The FNV-1a hash of those 1,024 bytes.
  constexpr uint64_t kFnvOffsetBasis = 0xcbf29ce484222325;
  constexpr uint64_t kFnvPrime = 0x100000001b3;
  uint8_t bytes[2 * kBatchBytes] = {};
  encrypt(expandKey(kKey), 5, 0xfffffff0, bytes, 2);
  uint64_t hash = kFnvOffsetBasis;
  for (const uint8_t byte : bytes) hash = (hash ^ byte) * kFnvPrime;
  return hash == kKnownHash;
}

const TestedKernels<AesKernel>& aesKernels() {
  static const TestedKernels<AesKernel> kernels = [] {
    std::vector<AesKernel> candidates = x86Kernels();
    for (const AesKernel& kernel : armKernels()) candidates.push_back(kernel);
    candidates.push_back(portableKernel());
    return selfTest(candidates);
  }();
  return kernels;
}

const AesKernel& kernelNamed(const std::string& name) {
  for (const AesKernel& kernel : aesKernels().passed) {
    if (name == kernel.name) return kernel;
  }
  throw std::invalid_argument("no such AES kernel on this processor");
}

KeyStream::KeyStream(const Key& key, const AesKernel& kernel)
    : keys_(expandKey(key)), kernel_(kernel) {}

void KeyStream::read(uint64_t substream, uint64_t offset, uint8_t* out, size_t length) const {
  constexpr size_t kBatch = AesKernel::kBatchBytes;
  while (length > 0) {
    const size_t skip = offset % 16;
    size_t made = length - length % kBatch;
    if (skip == 0 && made > 0) {
      kernel_.encrypt(keys_, substream, offset / 16, out, made / kBatch);
    } else {
      uint8_t batch[kBatch];
      kernel_.encrypt(keys_, substream, offset / 16, batch, 1);
      made = std::min(length, kBatch - skip);
      std::memcpy(out, batch + skip, made);
    }
    offset += made;
    out += made;
    length -= made;
  }
}

}  // namespace fastfill
