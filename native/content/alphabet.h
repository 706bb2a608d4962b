#pragma once

#include "generator.h"

namespace fastfill {

struct AlphabetFormat {
  explicit AlphabetFormat(const Format& format)
      : alphabet(format.bytes("alphabet")),
        width(format.integer("width")),
        eol(format.bytes("eol")) {}

  Bytes alphabet;
  uint64_t width;
  Bytes eol;
};

// One character in UTF-8. It is padded so that it can be copied with a move of fixed size.
struct Symbol {
  std::array<uint8_t, 8> bytes;
  uint8_t length;
};

inline uint8_t utf8Length(uint8_t leadByte) {
  if (leadByte < 0xc0) return 1;
  if (leadByte < 0xe0) return 2;
  return leadByte < 0xf0 ? 3 : 4;
}

// Splits the alphabet into its characters. It also validates the rest of the format.
std::vector<Symbol> symbolsOf(const AlphabetFormat& format);

// Wraps a generator so that it writes spaces in place of an incomplete last character.
std::unique_ptr<Generator> withWholeLastCharacter(std::unique_ptr<Generator> text);

}  // namespace fastfill
