// Decimal digits without a branch on the number's length, which no predictor could guess.
#pragma once

#include <cstdint>
#include <cstring>

namespace fastfill {

struct FourDigitTable {
  uint32_t text[10000] = {};   // with leading zeros, first digit in the lowest byte
  uint8_t length[10000] = {};  // without them; 0 for 0

  FourDigitTable() {
    for (uint32_t n = 0; n < 10000; ++n) {
      text[n] = 0x30303030 | n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24;
      length[n] = static_cast<uint8_t>((n > 0) + (n > 9) + (n > 99) + (n > 999));
    }
  }

  // Writes a number from 1 to 10^16 - 1 and returns its end. May touch 16 bytes.
  uint8_t* write(uint64_t number, uint8_t* out) const {
    if (number < kNineDigits) return writeShort(static_cast<uint32_t>(number), out);
    out = writeShort(static_cast<uint32_t>(number / kNineDigits), out);
    const uint64_t digits = eightDigits(static_cast<uint32_t>(number % kNineDigits));
    std::memcpy(out, &digits, 8);
    return out + 8;
  }

 private:
  static constexpr uint32_t kNineDigits = 100000000;

  uint64_t eightDigits(uint32_t number) const {
    return text[number / 10000] | uint64_t{text[number % 10000]} << 32;
  }

  uint8_t* writeShort(uint32_t number, uint8_t* out) const {
    const unsigned count = number < 10000 ? length[number] : 4u + length[number / 10000];
    const uint64_t digits = eightDigits(number) >> (64 - 8 * count);
    std::memcpy(out, &digits, 8);
    return out + count;
  }
};

}  // namespace fastfill
