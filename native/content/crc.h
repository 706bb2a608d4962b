#pragma once

#include <cstddef>
#include <cstdint>

#include "self_test.h"

namespace fastfill {

// A kernel is one implementation of the CRC-32 that ZIP and PNG use. All give the same value.
struct CrcKernel {
  const char* name;
  // Adds bytes to the state. The state starts as all ones, and the CRC is its complement.
  uint32_t (*advance)(uint32_t state, const uint8_t* data, size_t length);

  bool givesKnownAnswer() const;
};

// Returns the kernels that this processor can run.
const TestedKernels<CrcKernel>& crcKernels();

inline uint32_t crc32(const uint8_t* data, size_t length) {
  return ~crcKernels().passed.front().advance(~uint32_t{0}, data, length);
}

}  // namespace fastfill
