#pragma once

#include <cstddef>
#include <cstdint>

#include "self_test.h"

namespace fastfill {

// One way to compute the CRC-32 of ZIP and PNG. All kernels give the same value.
struct CrcKernel {
  const char* name;
  // The state starts as all ones, and its complement is the CRC.
  uint32_t (*advance)(uint32_t state, const uint8_t* data, size_t length);

  bool givesKnownAnswer() const;
};

// The kernels that this processor has the instructions for.
const TestedKernels<CrcKernel>& crcKernels();

inline uint32_t crc32(const uint8_t* data, size_t length) {
  return ~crcKernels().passed.front().advance(~uint32_t{0}, data, length);
}

}  // namespace fastfill
