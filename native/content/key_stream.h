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

// One way to run AES-128 in counter mode. All kernels give the same bytes.
struct AesKernel {
  static constexpr size_t kBatchBytes = 512;
  static constexpr size_t kBatchBlocks = kBatchBytes / 16;

  const char* name;
  // Encrypts the big-endian counters (high, low), (high, low + 1) and so on.
  void (*encrypt)(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches);

  bool givesKnownAnswer() const;
};

// The kernels that this processor has the instructions for.
const TestedKernels<AesKernel>& aesKernels();
const AesKernel& kernelNamed(const std::string& name);

class KeyStream {
 public:
  KeyStream(const Key& key, const AesKernel& kernel);

  // `substream` is the counter's upper half: it gives each block of content a stream of its own.
  void read(uint64_t substream, uint64_t offset, uint8_t* out, size_t length) const;

 private:
  RoundKeys keys_;
  AesKernel kernel_;
};

}  // namespace fastfill
