#include "text_kernel.h"

#include <algorithm>
#include <cstring>

#include "draws.h"
#include "x86.h"

#if defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace fastfill {
namespace {

constexpr size_t kDraws = TextKernel::kDraws;

// Each kernel has two passes. The first stores the 16-bit fractions over the first half of the
// draws, each in the middle of its group's range, so that rounding cannot change a digit. The
// second takes as many whole draws as fit into a vector, so its last store overlaps the slack.

#ifdef FASTFILL_X86

FASTFILL_TARGET("avx2")
__m256i fractionsOfEight(const TextTables& tables, const uint32_t* draws) {
  const __m256i all = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(draws));
  const __m256i count = _mm256_set1_epi32(static_cast<int>(tables.groups));
  const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(all, count), 32);
  const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(all, 32), count);
  const __m256i groups = _mm256_blend_epi32(even, odd, 0xaa);
  const __m256i width = _mm256_set1_epi32(static_cast<int>(tables.groupWidth));
  const __m256i start = _mm256_mullo_epi32(groups, width);
  return _mm256_srli_epi32(_mm256_add_epi32(start, _mm256_srli_epi32(width, 1)), 16);
}

FASTFILL_TARGET("avx2")
__m256i twice(const void* bytes) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(bytes)));
}

// Looks up 32 digits in the alphabet. One shuffle covers only 16 characters of it.
FASTFILL_TARGET("avx2")
__m256i charactersOf(__m256i digits, const __m256i (&quarters)[4], bool isShort) {
  const __m256i first = _mm256_shuffle_epi8(quarters[0], digits);
  if (isShort) return first;
  // A blend chooses by the highest bit of each byte, so bit 4 or 5 of the digit is moved there.
  const __m256i bit4 = _mm256_slli_epi16(digits, 3);
  const __m256i low = _mm256_blendv_epi8(first, _mm256_shuffle_epi8(quarters[1], digits), bit4);
  const __m256i high = _mm256_blendv_epi8(_mm256_shuffle_epi8(quarters[2], digits),
                                          _mm256_shuffle_epi8(quarters[3], digits), bit4);
  return _mm256_blendv_epi8(low, high, _mm256_slli_epi16(digits, 2));
}

FASTFILL_TARGET("avx2")
void writeWithAvx2(const TextTables& given, uint32_t* draws, uint8_t* out) {
  const TextTables tables = given;  // The compiler knows that no store can change a copy.
  auto* fractions = reinterpret_cast<uint16_t*>(draws);
  for (size_t i = 0; i < kDraws; i += 16) {
    const __m256i packed = _mm256_packus_epi32(fractionsOfEight(tables, draws + i),
                                               fractionsOfEight(tables, draws + i + 8));
    const __m256i inOrder = _mm256_permute4x64_epi64(packed, 0b11'01'10'00);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(fractions + i), inOrder);
  }

  const __m256i sources[] = {twice(tables.sources[0]), twice(tables.sources[1])};
  const __m256i powers[] = {twice(tables.powers[0]), twice(tables.powers[1])};
  const __m256i quarters[] = {twice(tables.alphabet), twice(tables.alphabet + 16),
                              twice(tables.alphabet + 32), twice(tables.alphabet + 48)};
  const __m256i base = _mm256_set1_epi16(static_cast<short>(tables.base));
  // Shuffles stay within each half of a vector, so each half gets its own draws.
  const size_t step = 16 / tables.charactersPerDraw;
  const size_t stepBytes = step * tables.charactersPerDraw;
  for (size_t i = 0; i < kDraws; i += 2 * step, out += 2 * stepBytes) {
    const __m256i own = _mm256_blend_epi32(twice(fractions + i), twice(fractions + i + step), 0xf0);
    __m256i digits[2];
    for (int side = 0; side < 2; ++side) {
      const __m256i rest =
          _mm256_mullo_epi16(_mm256_shuffle_epi8(own, sources[side]), powers[side]);
      digits[side] = _mm256_mulhi_epu16(rest, base);
    }
    const __m256i both = _mm256_or_si256(digits[0], _mm256_slli_epi16(digits[1], 8));
    const __m256i text = charactersOf(both, quarters, tables.base <= 16);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out), _mm256_castsi256_si128(text));
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out + stepBytes),
                     _mm256_extracti128_si256(text, 1));
  }
}

// The masked intrinsics are used because the plain ones get a false warning from GCC 12.
FASTFILL_TARGET("avx512f,avx512bw,avx512vbmi")
__m512i shuffled(__m512i bytes, __m512i indexes) {
  return _mm512_maskz_permutexvar_epi8(~__mmask64{0}, indexes, bytes);
}

FASTFILL_TARGET("avx512f,avx512bw,avx512vbmi")
void writeWithAvx512(const TextTables& given, uint32_t* draws, uint8_t* out) {
  const TextTables tables = given;  // The compiler knows that no store can change a copy.
  constexpr __mmask8 kAllPairs = 0xff;
  constexpr __mmask16 kAllDraws = 0xffff;
  auto* fractions = reinterpret_cast<uint16_t*>(draws);
  const __m512i count = _mm512_set1_epi32(static_cast<int>(tables.groups));
  const __m512i width = _mm512_set1_epi32(static_cast<int>(tables.groupWidth));
  const __m512i halfWidth = _mm512_set1_epi32(static_cast<int>(tables.groupWidth / 2));
  const __m512i highHalves =
      _mm512_set_epi32(31, 15, 29, 13, 27, 11, 25, 9, 23, 7, 21, 5, 19, 3, 17, 1);
  for (size_t i = 0; i < kDraws; i += 16) {
    const __m512i all = _mm512_loadu_si512(draws + i);
    const __m512i even = _mm512_maskz_mul_epu32(kAllPairs, all, count);
    const __m512i odd =
        _mm512_maskz_mul_epu32(kAllPairs, _mm512_maskz_srli_epi64(kAllPairs, all, 32), count);
    const __m512i groups = _mm512_permutex2var_epi32(even, highHalves, odd);
    const __m512i middle = _mm512_add_epi32(_mm512_mullo_epi32(groups, width), halfWidth);
    const __m256i packed =
        _mm512_maskz_cvtepi32_epi16(kAllDraws, _mm512_maskz_srli_epi32(kAllDraws, middle, 16));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(fractions + i), packed);
  }

  const __m512i alphabet = _mm512_loadu_si512(tables.alphabet);
  const __m512i base = _mm512_set1_epi16(static_cast<short>(tables.base));
  const size_t step = 64 / tables.charactersPerDraw;
  for (size_t i = 0; i < kDraws; i += step, out += step * tables.charactersPerDraw) {
    const __m512i own = _mm512_loadu_si512(fractions + i);
    __m512i digits[2];
    for (int side = 0; side < 2; ++side) {
      const __m512i spread = shuffled(own, _mm512_loadu_si512(tables.sources[side]));
      const __m512i rest = _mm512_mullo_epi16(spread, _mm512_loadu_si512(tables.powers[side]));
      digits[side] = _mm512_mulhi_epu16(rest, base);
    }
    const __m512i both = _mm512_or_si512(digits[0], _mm512_slli_epi16(digits[1], 8));
    _mm512_storeu_si512(out, shuffled(alphabet, both));
  }
}

#elif defined(__aarch64__)

void writeWithNeon(const TextTables& given, uint32_t* draws, uint8_t* out) {
  const TextTables tables = given;  // The compiler knows that no store can change a copy.
  auto* fractions = reinterpret_cast<uint8_t*>(draws);
  for (size_t i = 0; i < kDraws; i += 4) {
    const uint32x4_t all = vld1q_u32(draws + i);
    const uint32x4_t groups =
        vuzp2q_u32(vreinterpretq_u32_u64(vmull_n_u32(vget_low_u32(all), tables.groups)),
                   vreinterpretq_u32_u64(vmull_high_n_u32(all, tables.groups)));
    const uint32x4_t middle =
        vmlaq_n_u32(vdupq_n_u32(tables.groupWidth / 2), groups, tables.groupWidth);
    vst1_u8(fractions + 2 * i, vreinterpret_u8_u16(vshrn_n_u32(middle, 16)));
  }

  uint8x16x4_t alphabet;
  for (int i = 0; i < 4; ++i) alphabet.val[i] = vld1q_u8(tables.alphabet + 16 * i);
  const size_t step = 16 / tables.charactersPerDraw;
  for (size_t i = 0; i < kDraws; i += step, out += step * tables.charactersPerDraw) {
    const uint8x16_t own = vld1q_u8(fractions + 2 * i);
    uint16x8_t digits[2];
    for (int side = 0; side < 2; ++side) {
      const uint8x16_t spread = vqtbl1q_u8(own, vld1q_u8(tables.sources[side]));
      const uint16x8_t rest =
          vmulq_u16(vreinterpretq_u16_u8(spread), vld1q_u16(tables.powers[side]));
      digits[side] = vuzp2q_u16(vreinterpretq_u16_u32(vmull_n_u16(vget_low_u16(rest), tables.base)),
                                vreinterpretq_u16_u32(vmull_high_n_u16(rest, tables.base)));
    }
    const uint16x8_t both = vsliq_n_u16(digits[0], digits[1], 8);
    vst1q_u8(out, vqtbl4q_u8(alphabet, vreinterpretq_u8_u16(both)));
  }
}

#endif

}  // namespace

TextTables::TextTables(std::string_view characters, size_t perDraw)
    : base(static_cast<uint16_t>(characters.size())), charactersPerDraw(perDraw), groups(1) {
  std::copy(characters.begin(), characters.end(), alphabet);
  uint16_t powerAt[64] = {};
  for (size_t place = 0; place < perDraw; ++place) {
    powerAt[place] = static_cast<uint16_t>(groups);
    groups *= base;
  }
  groupWidth = UINT32_MAX / groups;
  for (size_t at = 0; at < 64; ++at) {
    const size_t side = at % 2, lane = at / 2, draw = at / perDraw;
    sources[side][2 * lane] = static_cast<uint8_t>(2 * draw);
    sources[side][2 * lane + 1] = static_cast<uint8_t>(2 * draw + 1);
    powers[side][lane] = powerAt[at % perDraw];
  }
}

// The answer comes from plain division. The 62 characters use every quarter of the alphabet.
bool TextKernel::givesKnownAnswer() const {
  constexpr std::string_view kAlphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  constexpr uint32_t kBase = 62;
  std::vector<uint32_t> draws(kDraws);
  for (uint32_t i = 0; i < kDraws; ++i) draws[i] = mix(i);
  std::vector<uint8_t> text(2 * kDraws + TextTables::kSlack);
  write(TextTables(kAlphabet, 2), draws.data(), text.data());
  for (uint32_t i = 0; i < kDraws; ++i) {
    const uint32_t group = pick(mix(i), kBase * kBase);
    if (text[2 * i] != kAlphabet[group / kBase] || text[2 * i + 1] != kAlphabet[group % kBase]) {
      return false;
    }
  }
  return true;
}

const TestedKernels<TextKernel>& textKernels() {
  static const TestedKernels<TextKernel> kernels = [] {
    std::vector<TextKernel> found;
#ifdef FASTFILL_X86
    if (X86::features().avx512Vbmi()) found.push_back({"avx512", writeWithAvx512});
    if (X86::features().avx2()) found.push_back({"avx2", writeWithAvx2});
#elif defined(__aarch64__)
    found.push_back({"neon", writeWithNeon});
#endif
    return selfTest(found);
  }();
  return kernels;
}

}  // namespace fastfill
