#include "crc.h"

#include <array>
#include <cstring>

#include "../platform/platform.h"
#include "x86.h"

#if defined(__aarch64__)
#include <arm_acle.h>
#endif

namespace fastfill {
namespace {

// These numbers are polynomials over GF(2), with x^0 in the highest bit.
constexpr uint32_t kPolynomial = 0xedb88320;

constexpr uint32_t timesX(uint32_t value, int times) {
  for (; times > 0; --times) value = (value >> 1) ^ (value & 1 ? kPolynomial : 0);
  return value;
}

// The portable kernel. It uses the method "slicing-by-8", which takes eight bytes in each step.
uint32_t advanceByTables(uint32_t state, const uint8_t* data, size_t length) {
  // tables[i][b] is what the byte b adds to the CRC when i more bytes follow it.
  static const auto tables = [] {
    std::array<std::array<uint32_t, 256>, 8> made = {};
    for (uint32_t byte = 0; byte < 256; ++byte) {
      uint32_t value = byte;
      for (auto& table : made) {
        value = timesX(value, 8);
        table[byte] = value;
      }
    }
    return made;
  }();
  for (; length >= 8; length -= 8, data += 8) {
    uint64_t carried = state;
    state = 0;
    for (size_t i = 0; i < 8; ++i, carried >>= 8)
      state ^= tables[7 - i][(carried ^ data[i]) & 0xff];
  }
  for (; length > 0; --length) state = (state >> 8) ^ tables[0][(state ^ *data++) & 0xff];
  return state;
}

#ifdef FASTFILL_X86

// The x86 kernel folds the data, as in Intel's "Fast CRC Computation for Generic Polynomials Using
// PCLMULQDQ". A carry-less multiplication moves 16 bytes forward without changing the CRC, and they
// are added to the bytes there. This many such sums are kept at once, to hide the instruction's
// latency.
constexpr size_t kWays = 8;

template <int kBytes>
__m128i factorsToMoveBy() {
  constexpr long long kFirstHalf = static_cast<long long>(timesX(1u << 31, 8 * kBytes + 32)) << 1;
  constexpr long long kSecondHalf = static_cast<long long>(timesX(1u << 31, 8 * kBytes - 32)) << 1;
  return _mm_set_epi64x(kSecondHalf, kFirstHalf);
}

__m128i load(const uint8_t* data) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(data));
}

FASTFILL_TARGET("pclmul")
__m128i moveOnto(__m128i sum, __m128i factors, __m128i next) {
  return _mm_xor_si128(_mm_xor_si128(next, _mm_clmulepi64_si128(sum, factors, 0x00)),
                       _mm_clmulepi64_si128(sum, factors, 0x11));
}

// Folds the `sums`, which stand for all bytes before `data`, and the remaining bytes into one CRC.
FASTFILL_TARGET("pclmul")
uint32_t finish(const uint8_t* sums, size_t sumsLength, const uint8_t* data, size_t length) {
  const __m128i factors = factorsToMoveBy<16>();
  __m128i sum = load(sums);
  for (size_t at = 16; at < sumsLength; at += 16) sum = moveOnto(sum, factors, load(sums + at));
  for (; length >= 16; length -= 16, data += 16) sum = moveOnto(sum, factors, load(data));
  return advanceByTables(advanceByTables(0, reinterpret_cast<uint8_t*>(&sum), 16), data, length);
}

FASTFILL_TARGET("pclmul")
uint32_t advance128(uint32_t state, const uint8_t* data, size_t length) {
  __m128i sums[kWays];
  if (length < sizeof sums) return advanceByTables(state, data, length);
  std::memcpy(sums, data, sizeof sums);
  sums[0] = _mm_xor_si128(sums[0], _mm_cvtsi32_si128(static_cast<int>(state)));
  const __m128i factors = factorsToMoveBy<sizeof sums>();
  size_t at = sizeof sums;
  for (; at + sizeof sums <= length; at += sizeof sums) {
    for (size_t i = 0; i < kWays; ++i)
      sums[i] = moveOnto(sums[i], factors, load(data + at + 16 * i));
  }
  return finish(reinterpret_cast<uint8_t*>(sums), sizeof sums, data + at, length - at);
}

#elif defined(__aarch64__)

__attribute__((target("+crc"))) uint32_t advanceOnArm(uint32_t state, const uint8_t* data,
                                                      size_t length) {
  for (; length >= 8; length -= 8, data += 8) {
    uint64_t word;
    std::memcpy(&word, data, 8);
    state = __crc32d(state, word);
  }
  return advanceByTables(state, data, length);
}

#endif

}  // namespace

// The test has 603 bytes, so that a kernel runs its wide loop, its narrow loop and its last bytes.
bool CrcKernel::givesKnownAnswer() const {
  constexpr uint32_t kCrcFromZlib = 0xa861cc69;
  uint8_t bytes[603];
  for (size_t i = 0; i < sizeof bytes; ++i) bytes[i] = static_cast<uint8_t>(i % 251);
  return ~advance(~uint32_t{0}, bytes, sizeof bytes) == kCrcFromZlib;
}

const TestedKernels<CrcKernel>& crcKernels() {
  static const TestedKernels<CrcKernel> kernels = [] {
    std::vector<CrcKernel> found;
#ifdef FASTFILL_X86
    if (X86::features().pclmul()) found.push_back({"pclmul", advance128});
#elif defined(__aarch64__)
    if (platform::hasArmCrc()) found.push_back({"armv8", advanceOnArm});
#endif
    found.push_back({"portable", advanceByTables});
    return selfTest(found);
  }();
  return kernels;
}

}  // namespace fastfill
