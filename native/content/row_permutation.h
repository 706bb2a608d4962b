// The seeded permutation behind `unique` fields. src/catalog/rows/generate/permutation.ts explains
// it.
#pragma once

#include <algorithm>

#include "draws.h"

namespace fastfill::rows {

class Permutation {
 public:
  Permutation(uint64_t count, uint64_t radix, const uint32_t (&keys)[2])
      : count_(count),
        radix_(static_cast<uint32_t>(radix)),
        highRadix_(static_cast<uint32_t>((count - 1) / radix + 1)),
        keys_{keys[0], keys[1]} {}

  uint64_t operator()(uint64_t index) const {
    if (index >= count_) index %= count_;
    auto high = static_cast<uint32_t>(index / radix_);
    auto low = static_cast<uint32_t>(index % radix_);
    while (true) {
      for (uint32_t round = 0; round < kRoundPairs; ++round) {
        high = moved(high, low + keys_[0] + round * kRoundStep, highRadix_);
        low = moved(low, high + keys_[1] + round * kRoundStep, radix_);
      }
      const uint64_t value = uint64_t{high} * radix_ + low;
      if (value < count_) return value;
    }
  }

 private:
  static constexpr uint32_t kRoundPairs = 2;
  static constexpr uint32_t kRoundStep = 0x9e3779b9;

  static uint32_t moved(uint32_t digit, uint32_t by, uint32_t radix) {
    const uint32_t sum = digit + pick(mix(by), radix);
    // This is sum % radix: if the sum is below the radix, the difference wraps around.
    return std::min(sum, sum - radix);
  }

  uint64_t count_;
  uint32_t radix_;
  uint32_t highRadix_;
  uint32_t keys_[2];
};

}  // namespace fastfill::rows
