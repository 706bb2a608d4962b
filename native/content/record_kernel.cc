#include "record_kernel.h"

#include "x86.h"

#ifdef FASTFILL_X86

namespace fastfill {
namespace {

FASTFILL_TARGET("avx2")
__m128i firstTwoDraws(const LineDraws& draws) {
  return _mm_loadl_epi64(reinterpret_cast<const __m128i*>(draws.data()));
}

// This is 1 + pickWide for four pairs of draws.
FASTFILL_TARGET("avx2")
__m256i numbersOf(__m256i pairs, uint32_t maxNumber) {
  // With the exponent of 1.0 above them, 52 random bits are a double from 1 to 2.
  const __m256d one = _mm256_set1_pd(1);
  const __m256i bits = _mm256_and_si256(pairs, _mm256_set1_epi64x((int64_t{1} << 52) - 1));
  const __m256d fraction = _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(bits), one), one);
  const __m128i below = _mm256_cvttpd_epi32(_mm256_mul_pd(fraction, _mm256_set1_pd(maxNumber)));
  return _mm256_add_epi64(_mm256_cvtepu32_epi64(below), _mm256_set1_epi64x(1));
}

// This is eightDigits from decimal.h for four numbers.
FASTFILL_TARGET("avx2")
__m256i digitsOf(__m256i numbers) {
  const __m256i tenThousandthIn45Bits = _mm256_set1_epi64x(0xd1b71759);
  const __m256i hundredthIn19Bits = _mm256_set1_epi32(5243);
  const __m256i tenthIn16Bits = _mm256_set1_epi16(6554);
  const __m256i high = _mm256_srli_epi64(_mm256_mul_epu32(numbers, tenThousandthIn45Bits), 45);
  const __m256i low = _mm256_sub_epi64(numbers, _mm256_mul_epu32(high, _mm256_set1_epi64x(10000)));
  const __m256i fours = _mm256_or_si256(high, _mm256_slli_epi64(low, 32));
  const __m256i hundreds = _mm256_srli_epi16(_mm256_mulhi_epu16(fours, hundredthIn19Bits), 3);
  const __m256i rest = _mm256_sub_epi16(fours, _mm256_madd_epi16(hundreds, _mm256_set1_epi32(100)));
  const __m256i twos = _mm256_or_si256(hundreds, _mm256_slli_epi32(rest, 16));
  const __m256i tens = _mm256_mulhi_epu16(twos, tenthIn16Bits);
  const __m256i ones = _mm256_sub_epi16(twos, _mm256_maddubs_epi16(tens, _mm256_set1_epi16(10)));
  return _mm256_or_si256(tens, _mm256_slli_epi16(ones, 8));
}

FASTFILL_TARGET("avx2")
void storeNumbers(__m256i digits, PreparedLines& lines, size_t line) {
  // Subtracting 1 turns each leading zero, and no other digit, into a byte of all ones.
  const __m256i allOnes = _mm256_set1_epi8(-1);
  const __m256i isLeadingZero = _mm256_cmpeq_epi8(_mm256_add_epi64(digits, allOnes), allOnes);
  const __m256i zeros =
      _mm256_sad_epu8(_mm256_and_si256(isLeadingZero, _mm256_set1_epi8(1)), _mm256_setzero_si256());
  const __m256i characters = _mm256_or_si256(digits, _mm256_set1_epi8('0'));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(&lines.numberTexts[line]),
                      _mm256_srlv_epi64(characters, _mm256_slli_epi64(zeros, 3)));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(&lines.numberLengths[line]),
                      _mm256_sub_epi64(_mm256_set1_epi64x(8), zeros));
}

// Returns the slot offsets of two lines. In each half, `lastWords` has the index of the last word.
FASTFILL_TARGET("avx2")
__m256i slotOffsetsOf(const LineDraws* draws, __m256i lastWords, SlotTable table) {
  const __m256i all = _mm256_inserti128_si256(
      _mm256_castsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(&draws[0][2]))),
      _mm_loadu_si128(reinterpret_cast<const __m128i*>(&draws[1][2])), 1);
  const auto words = static_cast<int>(table.listLength);
  const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(all, _mm256_set1_epi32(words)), 32);
  const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(all, 32), _mm256_set1_epi32(words));
  const __m256i firstSlots =
      _mm256_broadcastsi128_si256(_mm_setr_epi32(1, 1 + words, 1 + words, 1 + words));
  const __m256i slots = _mm256_add_epi32(_mm256_blend_epi32(even, odd, 0xaa), firstSlots);
  const __m256i isUnused = _mm256_cmpgt_epi32(_mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3), lastWords);
  return _mm256_mullo_epi32(_mm256_andnot_si256(isUnused, slots),
                            _mm256_set1_epi32(static_cast<int>(table.slotBytes)));
}

FASTFILL_TARGET("avx2")
void prepareWithAvx2(const LineDraws* draws, uint32_t maxNumber, SlotTable table,
                     PreparedLines& lines) {
  for (size_t line = 0; line < kBatchLines; line += 4, draws += 4) {
    const __m128i first = _mm_unpacklo_epi64(firstTwoDraws(draws[0]), firstTwoDraws(draws[1]));
    const __m128i second = _mm_unpacklo_epi64(firstTwoDraws(draws[2]), firstTwoDraws(draws[3]));
    const __m256i pairs = _mm256_inserti128_si256(_mm256_castsi128_si256(first), second, 1);
    storeNumbers(digitsOf(numbersOf(pairs, maxNumber)), lines, line);

    // The top two bits of a line's second draw are its number of words, less one.
    const __m256i tops = _mm256_srli_epi32(pairs, 30);
    const __m256i lastWords[] = {
        _mm256_permutevar8x32_epi32(tops, _mm256_setr_epi32(1, 1, 1, 1, 3, 3, 3, 3)),
        _mm256_permutevar8x32_epi32(tops, _mm256_setr_epi32(5, 5, 5, 5, 7, 7, 7, 7))};
    for (size_t half = 0; half < 2; ++half) {
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(lines.slotOffsets + line + 2 * half),
                          slotOffsetsOf(draws + 2 * half, lastWords[half], table));
    }
  }
}

}  // namespace

RecordKernel recordKernel() { return X86::features().avx2() ? prepareWithAvx2 : nullptr; }

}  // namespace fastfill

#else

fastfill::RecordKernel fastfill::recordKernel() { return nullptr; }

#endif
