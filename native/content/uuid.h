// Writes a version 4 UUID from four draws. It stores exactly 36 bytes.
#pragma once

#include <cstring>

#include "draws.h"

namespace fastfill {

// The bits that are random, and the fixed bits that give the version and the variant.
constexpr uint32_t kUuidDrawnBits[4] = {0xffffffff, 0xff0fffff, 0xffffff3f, 0xffffffff};
constexpr uint32_t kUuidFixedBits[4] = {0, 0x400000, 0x80, 0};

#if defined(__SSE2__) || defined(_M_X64)

inline uint8_t* spellUuid(const uint32_t* draws, uint8_t* out) {
  const auto load = [](const void* from) {
    return _mm_loadu_si128(static_cast<const __m128i*>(from));
  };
  const auto toHex = [](__m128i digits) {
    const __m128i isLetter = _mm_cmpgt_epi8(digits, _mm_set1_epi8(9));
    const __m128i gap = _mm_and_si128(isLetter, _mm_set1_epi8('a' - '9' - 1));
    return _mm_add_epi8(_mm_add_epi8(digits, gap), _mm_set1_epi8('0'));
  };
  // Copies into `to` those bytes of `from` for which the mask has 0xff.
  const auto add = [load](__m128i to, __m128i from, const char* mask) {
    return _mm_or_si128(to, _mm_and_si128(from, load(mask)));
  };
  const __m128i drawn = _mm_and_si128(load(draws), load(kUuidDrawnBits));
  const __m128i bits = _mm_or_si128(drawn, load(kUuidFixedBits));
  const __m128i low = _mm_and_si128(bits, _mm_set1_epi8(15));
  const __m128i high = _mm_and_si128(_mm_srli_epi16(bits, 4), _mm_set1_epi8(15));
  const __m128i first = toHex(_mm_unpacklo_epi8(high, low));
  const __m128i second = toHex(_mm_unpackhi_epi8(high, low));

  // The 32 digits are shifted apart to make room for the dashes. The result has pieces of 16, 16
  // and 4 bytes.
  __m128i start = load("\0\0\0\0\0\0\0\0-\0\0\0\0-\0\0");
  start = _mm_or_si128(start, _mm_move_epi64(first));
  start = add(start, _mm_slli_si128(first, 1), "\0\0\0\0\0\0\0\0\0\xff\xff\xff\xff\0\0\0");
  start = add(start, _mm_slli_si128(first, 2), "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\xff\xff");
  __m128i middle = load("\0\0-\0\0\0\0-\0\0\0\0\0\0\0\0");
  middle = _mm_or_si128(middle, _mm_srli_si128(first, 14));
  middle = add(middle, _mm_slli_si128(second, 3), "\0\0\0\xff\xff\xff\xff\0\0\0\0\0\0\0\0\0");
  middle = _mm_or_si128(middle, _mm_slli_si128(_mm_srli_si128(second, 4), 8));
  const int end = _mm_cvtsi128_si32(_mm_srli_si128(second, 12));
  std::memcpy(out, &start, sizeof start);
  std::memcpy(out + 16, &middle, sizeof middle);
  std::memcpy(out + 32, &end, sizeof end);
  return out + 36;
}

#else

inline uint8_t* spellUuid(const uint32_t* draws, uint8_t* out) {
  for (unsigned i = 0; i < 16; ++i) {
    if (i == 4 || i == 6 || i == 8 || i == 10) *out++ = '-';
    const uint32_t word = (draws[i / 4] & kUuidDrawnBits[i / 4]) | kUuidFixedBits[i / 4];
    const uint32_t byte = word >> 8 * (i % 4) & 0xff;
    *out++ = static_cast<uint8_t>("0123456789abcdef"[byte >> 4]);
    *out++ = static_cast<uint8_t>("0123456789abcdef"[byte & 15]);
  }
  return out;
}

#endif

}  // namespace fastfill
