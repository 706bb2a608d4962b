// AES-128 with x86 instructions, for registers of 128, 256 and 512 bits. The three kernels are
// alike, but cannot share a template, because each needs its own target attribute.
#include "aes.h"
#include "x86.h"

#ifdef FASTFILL_X86

namespace fastfill {
namespace {

// This many registers are encrypted at once, which hides the latency of an AES round.
constexpr int kWays = 8;

__m128i load(const Key& key) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(&key)); }

__m128i counterOf(uint64_t high, uint64_t low) {
  return _mm_set_epi64x(static_cast<long long>(high), static_cast<long long>(low));
}

__m128i byteReversal() { return counterOf(0x0001020304050607, 0x08090a0b0c0d0e0f); }

FASTFILL_TARGET("aes,ssse3")
void encrypt128(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches) {
  __m128i counter = counterOf(high, low);
  auto* next = reinterpret_cast<__m128i*>(out);
  for (size_t left = batches * 4; left > 0; --left) {
    __m128i blocks[kWays];
    for (__m128i& block : blocks) {
      block = _mm_xor_si128(_mm_shuffle_epi8(counter, byteReversal()), load(keys[0]));
      counter = _mm_add_epi64(counter, counterOf(0, 1));
    }
    for (int round = 1; round < 10; ++round) {
      for (__m128i& block : blocks) block = _mm_aesenc_si128(block, load(keys[round]));
    }
    const __m128i last = load(keys[10]);
    for (__m128i& block : blocks) _mm_storeu_si128(next++, _mm_aesenclast_si128(block, last));
  }
}

// MSVC has miscompiled VAES in other projects, once into instructions that the processor lacked.
// That would crash even the self-test, so an MSVC build has only the 128-bit kernel.
#if !defined(_MSC_VER)

FASTFILL_TARGET("aes,vaes,avx2")
void encrypt256(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches) {
  __m256i wide[11];
  for (int round = 0; round < 11; ++round) {
    wide[round] = _mm256_broadcastsi128_si256(load(keys[round]));
  }
  const __m256i reversal = _mm256_broadcastsi128_si256(byteReversal());
  __m256i counter = _mm256_add_epi64(_mm256_broadcastsi128_si256(counterOf(high, low)),
                                     _mm256_set_epi64x(0, 1, 0, 0));
  auto* next = reinterpret_cast<__m256i*>(out);
  for (size_t left = batches * 2; left > 0; --left) {
    __m256i blocks[kWays];
    for (__m256i& block : blocks) {
      block = _mm256_xor_si256(_mm256_shuffle_epi8(counter, reversal), wide[0]);
      counter = _mm256_add_epi64(counter, _mm256_set_epi64x(0, 2, 0, 2));
    }
    for (int round = 1; round < 10; ++round) {
      for (__m256i& block : blocks) block = _mm256_aesenc_epi128(block, wide[round]);
    }
    for (__m256i& block : blocks) {
      _mm256_storeu_si256(next++, _mm256_aesenclast_epi128(block, wide[10]));
    }
  }
}

// This uses the masked intrinsic, because the plain one gets a false warning from GCC 12.
FASTFILL_TARGET("avx512f")
__m512i fourTimes(__m128i value) { return _mm512_maskz_broadcast_i32x4(0xffff, value); }

FASTFILL_TARGET("aes,vaes,avx512f,avx512bw")
void encrypt512(const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out, size_t batches) {
  __m512i wide[11];
  for (int round = 0; round < 11; ++round) wide[round] = fourTimes(load(keys[round]));
  const __m512i reversal = fourTimes(byteReversal());
  const __m512i step = fourTimes(counterOf(0, 4));
  __m512i counter =
      _mm512_add_epi64(fourTimes(counterOf(high, low)), _mm512_set_epi64(0, 3, 0, 2, 0, 1, 0, 0));
  auto* next = reinterpret_cast<__m512i*>(out);
  for (size_t left = batches; left > 0; --left) {
    __m512i blocks[kWays];
    for (__m512i& block : blocks) {
      block = _mm512_xor_si512(_mm512_shuffle_epi8(counter, reversal), wide[0]);
      counter = _mm512_add_epi64(counter, step);
    }
    for (int round = 1; round < 10; ++round) {
      for (__m512i& block : blocks) block = _mm512_aesenc_epi128(block, wide[round]);
    }
    for (__m512i& block : blocks) {
      _mm512_storeu_si512(next++, _mm512_aesenclast_epi128(block, wide[10]));
    }
  }
}

#endif

}  // namespace

std::vector<AesKernel> x86Kernels() {
  const X86& cpu = X86::features();
  std::vector<AesKernel> kernels;
#if !defined(_MSC_VER)
  if (cpu.vaes() && cpu.avx512()) kernels.push_back({"vaes512", encrypt512});
  if (cpu.vaes()) kernels.push_back({"vaes256", encrypt256});
#endif
  if (cpu.aesni()) kernels.push_back({"aesni", encrypt128});
  return kernels;
}

}  // namespace fastfill

#else

std::vector<fastfill::AesKernel> fastfill::x86Kernels() { return {}; }

#endif
