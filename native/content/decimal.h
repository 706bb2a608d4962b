// Writes decimal numbers without branching on their length, which is random and would be
// mispredicted.
#pragma once

#include <cstdint>
#include <cstring>

namespace fastfill {

constexpr uint32_t kNineDigits = 100000000;
constexpr uint64_t kEightZeros = 0x3030303030303030;  // "00000000"

// Returns the eight digits of a number, one in each byte, with the first digit in the lowest byte.
// Each step splits all fields of the word in two at once (SWAR), and divides by multiplying with a
// reciprocal.
inline uint64_t eightDigits(uint32_t number) {
  constexpr uint64_t kHundredthIn20Bits = 10486;
  constexpr uint64_t kTenthIn10Bits = 103;
  const uint64_t fours = (number / 10000) | (uint64_t{number % 10000} << 32);
  const uint64_t hundreds = ((fours * kHundredthIn20Bits) >> 20) & 0x0000007f0000007f;
  const uint64_t twos = hundreds | ((fours - hundreds * 100) << 16);
  const uint64_t tens = ((twos * kTenthIn10Bits) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

inline unsigned leadingZeroDigits(uint64_t digits) {
#if defined(__GNUC__)
  return static_cast<unsigned>(__builtin_ctzll(digits)) / 8;
#else
  // This counts the bytes below the lowest set bit. The multiplication adds up one bit from each.
  const uint64_t below = (digits - 1) & ~digits;
  return static_cast<unsigned>((below >> 7 & 0x0101010101010101) * 0x0101010101010101 >> 56);
#endif
}

// Writes the digits, without the first `skipped`, and returns their end. It always stores 8 bytes.
inline uint8_t* writeDigits(uint64_t digits, unsigned skipped, uint8_t* out) {
  const uint64_t text = (digits | kEightZeros) >> (8 * skipped);
  std::memcpy(out, &text, 8);
  return out + 8 - skipped;
}

// Writes a number from 1 to 10^16 - 1, and returns its end. It may store up to 16 bytes.
inline uint8_t* writeDecimal(uint64_t number, uint8_t* out) {
  if (number < kNineDigits) {
    const uint64_t digits = eightDigits(static_cast<uint32_t>(number));
    return writeDigits(digits, leadingZeroDigits(digits), out);
  }
  const uint64_t first = eightDigits(static_cast<uint32_t>(number / kNineDigits));
  out = writeDigits(first, leadingZeroDigits(first), out);
  return writeDigits(eightDigits(static_cast<uint32_t>(number % kNineDigits)), 0, out);
}

}  // namespace fastfill
