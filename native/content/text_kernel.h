// Vector code that turns draws into random text, for alphabets of up to 64 one-byte characters.
//
// A draw picks one of base^k groups of k characters, and the group's digits in that base are its
// characters. Finding digits by division would be slow. So a kernel first converts the group into a
// 16-bit fraction of all groups. Multiplying a fraction by the base then moves its first digit
// above the point: in base 10, group 427 of 1000 is 0.4275, and 0.4275 × 10 gives the digit 4. For
// a later digit, the fraction is first multiplied by a power of the base, and its whole part is
// dropped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "self_test.h"

namespace fastfill {

// The constants for one alphabet.
struct TextTables {
  static constexpr size_t kLargestAlphabet = 64;
  // A kernel may overwrite this many bytes after its output.
  static constexpr size_t kSlack = 64;

  TextTables(std::string_view characters, size_t perDraw);

  uint16_t base;
  size_t charactersPerDraw;
  uint32_t groups;
  uint32_t groupWidth;  // 2^32 divided by `groups`, which converts a group into a fraction.
  uint8_t alphabet[kLargestAlphabet] = {};
  // A vector of output has 16-bit lanes, each of which holds an even and an odd character. For each
  // of the two: the bytes of the fractions that it comes from, and the power of the base for it.
  uint8_t sources[2][64] = {};
  uint16_t powers[2][32] = {};
};

struct TextKernel {
  static constexpr size_t kDraws = 4096;

  const char* name;
  // Writes the characters of kDraws draws. It may overwrite the draws.
  void (*write)(const TextTables& tables, uint32_t* draws, uint8_t* out);

  bool givesKnownAnswer() const;
};

// Returns the kernels that this processor can run. There may be none.
const TestedKernels<TextKernel>& textKernels();

}  // namespace fastfill
