// Spells one value, and returns its end. Each function may touch kSlack bytes past that.
#pragma once

#include <algorithm>
#include <array>

#include "decimal.h"
#include "draws.h"
#include "row_parts.h"

#if defined(_MSC_VER)
#define FASTFILL_INLINE __forceinline
#define FASTFILL_APART __declspec(noinline)
#else
#define FASTFILL_INLINE inline __attribute__((always_inline))
// For the rarer values, which would take registers from the loop over the usual ones.
#define FASTFILL_APART __attribute__((noinline))
#endif

namespace fastfill::rows {

// A word's lowest byte comes first.
template <typename Word>
void store(uint8_t* out, Word word) {
  std::memcpy(out, &word, sizeof word);
}

// In pieces of a fixed length, each of which is an instruction or two.
FASTFILL_INLINE uint8_t* copyText(const uint8_t* text, size_t length, uint8_t* out) {
  constexpr size_t kPiece = kSlack / 2;
  std::memcpy(out, text, kPiece);
  if (length <= kPiece) return out + length;
  if (length > 2 * kSlack) return static_cast<uint8_t*>(std::memcpy(out, text, length)) + length;
  std::memcpy(out + kPiece, text + kPiece, kPiece);
  if (length > kSlack) std::memcpy(out + length - kSlack, text + length - kSlack, kSlack);
  return out + length;
}

FASTFILL_INLINE uint8_t* copyText(const Text& text, uint8_t* out) {
  return copyText(text.bytes.data(), text.length, out);
}

class Speller {
 public:
  // A look-up is shorter than any arithmetic.
  Speller() {
    for (uint32_t i = 0; i < kFourDigits; ++i) {
      fours_[i] = static_cast<uint32_t>((eightDigits(i) | kEightZeros) >> 32);
    }
    for (uint32_t day = 0; day < monthsAndDays_.size(); ++day) {
      const uint32_t fifthDays = 5 * day + 2;
      const uint32_t month = (fifthDays / kDaysIn5Months + 2) % 12 + 1;
      const uint32_t dayOfMonth = fifthDays % kDaysIn5Months / 5 + 1;
      monthsAndDays_[day] = '-' | two(month) << 8 | uint64_t{'-'} << 24 | two(dayOfMonth) << 32;
    }
  }

  FASTFILL_INLINE uint8_t* whole(uint64_t value, uint8_t* out) const {
    if (value >= kNineDigits) return writeDecimal(value, out);
    const uint64_t digits = eight(value) - kEightZeros;
    constexpr uint64_t kLastDigit = uint64_t{1} << 56;  // written even if it is 0
    return writeDigits(digits, leadingZeroDigits(digits | kLastDigit), out);
  }

  // With zeros in front, up to so many digits.
  FASTFILL_INLINE uint8_t* digits(uint64_t value, size_t count, uint8_t* out) const {
    if (count <= 8) {
      store(out, eight(value) >> 8 * (8 - count));
    } else {
      store(out, eight(value / kNineDigits) >> 8 * (16 - count));
      store(out + count - 8, eight(value % kNineDigits));
    }
    return out + count;
  }

  // For one that fits a word, and so takes one store. `count` includes any point and zeros.
  FASTFILL_INLINE uint8_t* smallNumber(uint64_t value, size_t count, size_t places,
                                       uint8_t* out) const {
    uint64_t text = eight(value);
    if (places > 0) {
      const uint64_t fraction = text & ~uint64_t{0} << 8 * (8 - places);
      text = (text - fraction) >> 8 | uint64_t{'.'} << 8 * (7 - places) | fraction;
    }
    store(out, text >> 8 * (8 - count));
    return out + count;
  }

  // The last `places` of the digits follow a point.
  FASTFILL_INLINE uint8_t* decimal(uint64_t value, size_t count, size_t places,
                                   uint8_t* out) const {
    uint8_t* const point = digits(value, count, out) - places;
    if (count <= 8) {
      store(point, '.' | eight(value) >> 8 * (8 - places) << 8);
    } else {
      std::memmove(point + 1, point, places);
      *point = '.';
    }
    return point + 1 + places;
  }

  // `count` is the number of its digits without padding.
  FASTFILL_APART uint8_t* number(uint64_t value, bool negative, uint32_t count, const Part& part,
                                 uint8_t* out) const {
    const uint32_t places = part.places;
    const uint32_t length = count + negative + (places > 0);
    const uint32_t padding = std::max(part.width, length) - length;
    const uint32_t signAt = part.fill == '0' ? 0 : padding;
    std::memset(out, part.fill, kSlack);
    out[signAt] = negative ? '-' : part.fill;
    out += padding + negative;
    return places > 0 ? decimal(value, count, places, out) : digits(value, count, out);
  }

  // Days, seconds or milliseconds since 0000-03-01, as the length says.
  FASTFILL_INLINE uint8_t* isoTime(uint64_t value, size_t length, uint8_t* out) const {
    const uint64_t seconds = length == kMillisecondsLength ? value / 1000 : value;
    date(static_cast<uint32_t>(length == kDateLength ? value : seconds / kSecondsInADay), out);
    if (length == kDateLength) return out + length;
    const auto second = static_cast<uint32_t>(seconds % kSecondsInADay);
    constexpr uint64_t kColons = uint64_t{':'} << 16 | uint64_t{':'} << 40;
    out[kDateLength] = 'T';
    store(out + kDateLength + 1,
          two(second / 3600) | two(second / 60 % 60) << 24 | two(second % 60) << 48 | kColons);
    if (length == kMillisecondsLength) {
      store(out + kSecondsLength - 1, fours_[value % 1000] - ('0' - '.'));
    }
    out[length - 1] = 'Z';
    return out + length;
  }

  FASTFILL_APART uint8_t* formattedTime(uint64_t milliseconds, const Part& part,
                                        uint8_t* out) const {
    uint8_t spelled[Spelling::kEnd + kSlack];
    isoTime(milliseconds, kMillisecondsLength, spelled);
    if (part.lastSource >= Spelling::kMonth) spellNames(milliseconds, spelled);
    if (part.lastSource >= Spelling::kSerial) spellSerial(milliseconds, spelled);
    uint8_t* const end = copyText(part.text, out);
    for (const Slot slot : part.slots) out[slot.offset] = spelled[slot.source];
    return end;
  }

  // The mask's value of this index, whose digits are the open bytes from the first on.
  static FASTFILL_APART uint8_t* mask(uint64_t index, const Part& part, uint8_t* out) {
    // A division by a constant is a multiplication.
    const auto next = [&index](const auto& alphabet) {
      constexpr uint64_t kRadix = sizeof alphabet - 1;
      const auto character = static_cast<uint8_t>(alphabet[index % kRadix]);
      index /= kRadix;
      return character;
    };
    uint8_t* const end = copyText(part.text, out);
    for (const Slot slot : part.slots) {
      if (slot.source == 0) out[slot.offset] = next("0123456789");
      if (slot.source == 1) out[slot.offset] = next("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
      if (slot.source == 2) out[slot.offset] = next("abcdefghijklmnopqrstuvwxyz");
      if (slot.source == 3) {
        out[slot.offset] = next("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
      }
    }
    return end;
  }

  static FASTFILL_INLINE uint8_t* uuid(const uint32_t* draws, uint8_t* out) {
    const uint32_t withVersion = (draws[1] & 0xff0fffff) | 0x400000;
    const uint32_t withVariant = (draws[2] & ~0xc0U) | 0x80;
    const uint32_t words[] = {draws[0], withVersion, withVariant, draws[3]};
    uint8_t hex[32];
    toHex(words, hex);
    std::memcpy(out, hex, 8);
    std::memcpy(out + 9, hex + 8, 4);
    std::memcpy(out + 14, hex + 12, 4);
    std::memcpy(out + 19, hex + 16, 4);
    std::memcpy(out + 24, hex + 20, 8);
    std::memcpy(out + 32, hex + 28, 4);
    out[8] = out[13] = out[18] = out[23] = '-';
    return out + kUuidLength;
  }

 private:
  static constexpr uint32_t kFourDigits = 10'000;
  static constexpr uint32_t kSecondsInADay = 86'400;
  static constexpr uint64_t kMillisecondsInADay = 86'400'000;
  static constexpr uint32_t kDaysIn400Years = 146'097;
  static constexpr uint32_t kDaysIn4Years = 1461;
  static constexpr uint32_t kDaysIn5Months = 153;
  static constexpr uint32_t kDaysFromMarchToJanuary = 306;
  static constexpr uint64_t kSerialDay0 = 693'899;  // 30 December 1899

  uint64_t two(uint32_t number) const { return fours_[number] >> 16; }
  uint64_t eight(uint64_t number) const {
    const auto narrow = static_cast<uint32_t>(number);
    return fours_[narrow / kFourDigits] | uint64_t{fours_[narrow % kFourDigits]} << 32;
  }

  // Neri and Schneider's calendar algorithm. Its years start in March, so a leap day comes last.
  FASTFILL_INLINE void date(uint32_t days, uint8_t* out) const {
    const uint32_t century = (4 * days + 3) / kDaysIn400Years;
    const uint32_t quarterDays = (4 * days + 3) % kDaysIn400Years | 3;
    const uint32_t day = quarterDays % kDaysIn4Years / 4;
    const uint32_t year =
        century * 100 + quarterDays / kDaysIn4Years + (day >= kDaysFromMarchToJanuary);
    store(out, fours_[std::min(year, kFourDigits - 1)]);
    store(out + 4, monthsAndDays_[day]);
  }

  static void spellNames(uint64_t milliseconds, uint8_t* spelled) {
    const int month = 10 * (spelled[5] - '0') + spelled[6] - '0';
    const uint64_t weekday = milliseconds / kMillisecondsInADay % 7;
    std::memcpy(spelled + kMonth, &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * (month - 1)], 3);
    std::memcpy(spelled + kWeekday, &"WedThuFriSatSunMonTue"[3 * weekday], 3);
    spelled[kDayTens] = spelled[8] == '0' ? ' ' : spelled[8];
  }

  void spellSerial(uint64_t milliseconds, uint8_t* spelled) const {
    constexpr uint64_t kFractionScale = 10'000'000'000;
    const uint64_t days = std::max(milliseconds / kMillisecondsInADay, kSerialDay0) - kSerialDay0;
    const uint64_t scaled = milliseconds % kMillisecondsInADay * kFractionScale;
    const uint64_t roundedUp = (scaled + kMillisecondsInADay - 1) / kMillisecondsInADay;
    digits(days % kNineDigits, kFraction - kSerial, spelled + kSerial);
    digits(roundedUp, kEnd - kFraction, spelled + kFraction);
  }

  static FASTFILL_INLINE void toHex(const uint32_t (&words)[4], uint8_t (&hex)[32]) {
#if defined(__SSE2__) || defined(_M_X64)
    const __m128i all = _mm_set_epi32(static_cast<int>(words[3]), static_cast<int>(words[2]),
                                      static_cast<int>(words[1]), static_cast<int>(words[0]));
    const __m128i low = _mm_and_si128(all, _mm_set1_epi8(15));
    const __m128i high = _mm_and_si128(_mm_srli_epi16(all, 4), _mm_set1_epi8(15));
    const auto spell = [](__m128i digits, uint8_t* to) {
      const __m128i letters =
          _mm_and_si128(_mm_cmpgt_epi8(digits, _mm_set1_epi8(9)), _mm_set1_epi8('a' - '9' - 1));
      _mm_storeu_si128(reinterpret_cast<__m128i*>(to),
                       _mm_add_epi8(_mm_add_epi8(digits, letters), _mm_set1_epi8('0')));
    };
    spell(_mm_unpacklo_epi8(high, low), hex);
    spell(_mm_unpackhi_epi8(high, low), hex + 16);
#else
    for (unsigned i = 0; i < 32; ++i)
      hex[i] = static_cast<uint8_t>("0123456789abcdef"[words[i / 8] >> 4 * (i % 8 ^ 1) & 15]);
#endif
  }

  std::array<uint32_t, kFourDigits> fours_;  // "0000" to "9999"
  std::array<uint64_t, 366> monthsAndDays_;  // "-MM-DD", from 1 March on
};

}  // namespace fastfill::rows
