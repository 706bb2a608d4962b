// Arithmetic on draws. A draw is a random 32-bit number from the key stream. The results must be
// exactly those of src/content/draws.ts, which computes with doubles.
#pragma once

#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#endif

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Draws are read as little-endian words: this processor must use the Node engine."
#endif

namespace fastfill {

// Maps a draw to a number below `count`, by Lemire's method of multiplying and shifting.
inline uint32_t pick(uint32_t draw, uint32_t count) {
  return static_cast<uint32_t>(uint64_t{draw} * count >> 32);
}

inline void pickFour(const uint32_t* draws, uint32_t count, uint32_t* choices) {
#if defined(__SSE2__) || defined(_M_X64)
  const __m128i all = _mm_loadu_si128(reinterpret_cast<const __m128i*>(draws));
  const __m128i counts = _mm_set1_epi32(static_cast<int>(count));
  const __m128i even = _mm_srli_epi64(_mm_mul_epu32(all, counts), 32);
  const __m128i odd = _mm_mul_epu32(_mm_srli_epi64(all, 32), counts);
  _mm_storeu_si128(reinterpret_cast<__m128i*>(choices),
                   _mm_or_si128(even, _mm_and_si128(odd, _mm_set_epi32(-1, 0, -1, 0))));
#else
  for (int i = 0; i < 4; ++i) choices[i] = pick(draws[i], count);
#endif
}

// Maps 52 bits of two draws to a number below `count`, which may be up to 2^53.
inline uint64_t pickWide(uint32_t low, uint32_t high, double count) {
  const auto bits = static_cast<int64_t>(uint64_t{high & 0xfffff} << 32 | low);
  return static_cast<uint64_t>(static_cast<int64_t>(static_cast<double>(bits) * 0x1p-52 * count));
}

constexpr uint64_t kMostForOneDraw = 1 << 20;

// Like pickWide, but the chances of two results differ by at most 1 in 2,048, whatever the count.
inline uint64_t pickBelow(const uint32_t* draws, uint64_t count) {
  if (count <= kMostForOneDraw) return pick(draws[0], static_cast<uint32_t>(count));
  if (count <= uint64_t{1} << 40)
    return pickWide(draws[0], draws[1], static_cast<double>(static_cast<int64_t>(count)));
  return (uint64_t{draws[1]} << 32 | draws[0]) % count;
}

// Scrambles the bits of a number with the finaliser of MurmurHash3.
inline uint32_t mix(uint32_t value) {
  value = (value ^ value >> 16) * 0x85ebca6b;
  value = (value ^ value >> 13) * 0xc2b2ae35;
  return value ^ value >> 16;
}

}  // namespace fastfill
