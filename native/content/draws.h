// Turning 32-bit draws into choices, with results that JavaScript's doubles can match exactly.
#pragma once

#include <cstdint>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Draws are read as little-endian words: this processor must use the Node engine."
#endif

namespace fastfill {

// A choice from 0 to count - 1.
inline uint32_t pick(uint32_t draw, uint32_t count) {
  return static_cast<uint32_t>(uint64_t{draw} * count >> 32);
}

// The same for counts below 2^53, from 52 bits of two draws.
inline uint64_t pickWide(uint32_t low, uint32_t high, double count) {
  const auto bits = static_cast<int64_t>(uint64_t{high & 0xfffff} << 32 | low);
  return static_cast<uint64_t>(static_cast<int64_t>(static_cast<double>(bits) * 0x1p-52 * count));
}

// MurmurHash3's 32-bit finaliser.
inline uint32_t mix(uint32_t value) {
  value = (value ^ value >> 16) * 0x85ebca6b;
  value = (value ^ value >> 13) * 0xc2b2ae35;
  return value ^ value >> 16;
}

}  // namespace fastfill
