#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "self_test.h"

namespace fastfill {

using Key = std::array<uint8_t, 16>;
using RoundKeys = std::array<Key, 11>;

// A kernel is one implementation of AES-128 in counter mode. All give the same bytes.
struct AesKernel {
  static constexpr size_t kBatchBytes = 512;
  static constexpr size_t kBatchBlocks = kBatchBytes / 16;

  const char* name;
  // Encrypts the big-endian counters (high, low), (high, low + 1) and so on.
  void (*encrypt)(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches);

  bool givesKnownAnswer() const;
};

// Returns the kernels that this processor can run.
const TestedKernels<AesKernel>& aesKernels();
const AesKernel& kernelNamed(const std::string& name);

class KeyStream {
 public:
  KeyStream(const Key& key, const AesKernel& kernel);

  // Writes bytes from an offset of a substream. `substream` is the upper half of the AES counter,
  // so each block of a content can have an independent stream of its own.
  void read(uint64_t substream, uint64_t offset, uint8_t* out, size_t length) const;

 private:
  RoundKeys keys_;
  AesKernel kernel_;
};

}  // namespace fastfill
