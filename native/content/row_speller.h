// Writes numbers, times and masks as text. Each function returns the end of the value, and may
// overwrite up to kSlack bytes after it.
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
// Rarer values are not inlined, because they would take registers from the loop over the common
// ones.
#define FASTFILL_APART __attribute__((noinline))
#endif

namespace fastfill::rows {

// Stores a word, with its lowest byte first.
template <typename Word>
void store(uint8_t* out, Word word) {
  std::memcpy(out, &word, sizeof word);
}

// Copies a text in pieces of fixed length, each of which compiles to one or two instructions.
FASTFILL_INLINE uint8_t* copyText(const uint8_t* text, size_t length, uint8_t* out) {
  std::memcpy(out, text, kShortText);
  if (length <= kShortText) return out + length;
  if (length > 2 * kSlack) return static_cast<uint8_t*>(std::memcpy(out, text, length)) + length;
  std::memcpy(out + kShortText, text + kShortText, kShortText);
  if (length > kSlack) std::memcpy(out + length - kSlack, text + length - kSlack, kSlack);
  return out + length;
}

FASTFILL_INLINE uint8_t* copyText(const Text& text, uint8_t* out) {
  return copyText(text.bytes, text.length, out);
}

// The date that a clock last wrote. It holds for the times from `start` up to, but not with, `end`.
struct LastDay {
  uint64_t start = 0;
  uint64_t end = 0;
  uint8_t date[kShortText] = {};
};

class Speller {
 public:
  static const Speller& shared() {
    static const Speller speller;
    return speller;
  }

  // Builds tables of digits and dates, because a lookup is faster than the arithmetic.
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
    // The last digit is written even if it is 0.
    constexpr uint64_t kLastDigit = uint64_t{1} << 56;
    return writeDigits(digits, leadingZeroDigits(digits | kLastDigit), out);
  }

  // Writes exactly `count` digits, with leading zeros.
  FASTFILL_INLINE uint8_t* digits(uint64_t value, size_t count, uint8_t* out) const {
    if (count <= 8) {
      store(out, eight(value) >> 8 * (8 - count));
    } else {
      store(out, eight(value / kNineDigits) >> 8 * (16 - count));
      store(out + count - 8, eight(value % kNineDigits));
    }
    return out + count;
  }

  // Writes a number of at most eight characters with one store. `count` includes any point and
  // zeros.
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

  // Writes `count` digits, with a decimal point before the last `places` of them.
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

  // Writes a number with its sign and padding. `count` is the number of its digits without padding.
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

  // Writes a time in ISO 8601. `length` says whether `value` counts days, seconds or milliseconds.
  FASTFILL_INLINE uint8_t* isoTime(uint64_t value, size_t length, uint8_t* out) const {
    if (length == kDateLength) return date(static_cast<uint32_t>(value), out);
    const uint64_t day = (length == kSecondsLength ? value : value / 1000) / kSecondsInADay;
    date(static_cast<uint32_t>(day), out);
    return timeOfDay(static_cast<uint32_t>(value - day * unitsInADay(length)), length, out);
  }

  // Like isoTime, but reuses the date if it is the same as last time, as it mostly is for a clock.
  FASTFILL_INLINE uint8_t* clockTime(uint64_t value, size_t length, LastDay& day,
                                     uint8_t* out) const {
    if (value < day.start || value >= day.end) {
      const uint64_t units = unitsInADay(length);
      date(static_cast<uint32_t>(value / units), day.date);
      day.start = value - value % units;
      day.end = day.start + units;
    }
    std::memcpy(out, day.date, sizeof day.date);
    return timeOfDay(static_cast<uint32_t>(value - day.start), length, out);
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

  // Writes the value of a mask that has this index. The first variable byte is the index's lowest
  // digit.
  static FASTFILL_APART uint8_t* mask(uint64_t index, const Part& part, uint8_t* out) {
    // Each alphabet's size is a constant here, so the compiler turns the division into a
    // multiplication.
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

 private:
  static constexpr uint32_t kFourDigits = 10'000;
  static constexpr uint32_t kSecondsInADay = 86'400;
  static constexpr uint64_t kMillisecondsInADay = 86'400'000;
  static constexpr uint32_t kDaysIn400Years = 146'097;
  static constexpr uint32_t kDaysIn4Years = 1461;
  static constexpr uint32_t kDaysIn5Months = 153;
  static constexpr uint32_t kDaysFromMarchToJanuary = 306;
  static constexpr uint64_t kSerialDay0 = 693'899;  // The number of the day 30 December 1899.

  uint64_t two(uint32_t number) const { return fours_[number] >> 16; }
  uint64_t eight(uint64_t number) const {
    const auto narrow = static_cast<uint32_t>(number);
    return fours_[narrow / kFourDigits] | uint64_t{fours_[narrow % kFourDigits]} << 32;
  }

  // Writes a date, by Neri and Schneider's algorithm. Its years start in March, so the leap day
  // comes last.
  FASTFILL_INLINE uint8_t* date(uint32_t days, uint8_t* out) const {
    const uint32_t century = (4 * days + 3) / kDaysIn400Years;
    const uint32_t quarterDays = (4 * days + 3) % kDaysIn400Years | 3;
    const uint32_t day = quarterDays % kDaysIn4Years / 4;
    const uint32_t year =
        century * 100 + quarterDays / kDaysIn4Years + (day >= kDaysFromMarchToJanuary);
    store(out, fours_[std::min(year, kFourDigits - 1)]);
    store(out + 4, monthsAndDays_[day]);
    return out + kDateLength;
  }

  static uint64_t unitsInADay(size_t length) {
    return length == kSecondsLength ? kSecondsInADay : kMillisecondsInADay;
  }

  // Writes the time of day after the date that starts at `out`.
  FASTFILL_INLINE uint8_t* timeOfDay(uint32_t units, size_t length, uint8_t* out) const {
    constexpr uint64_t kColons = uint64_t{':'} << 16 | uint64_t{':'} << 40;
    const uint32_t seconds = length == kSecondsLength ? units : units / 1000;
    const uint32_t minutes = seconds / 60;
    const uint32_t hours = seconds / 3600;
    out[kDateLength] = 'T';
    store(out + kDateLength + 1, two(hours) | two(minutes - 60 * hours) << 24 |
                                     two(seconds - 60 * minutes) << 48 | kColons);
    if (length == kMillisecondsLength) {
      store(out + kSecondsLength - 1, fours_[units % 1000] - ('0' - '.'));
    }
    out[length - 1] = 'Z';
    return out + length;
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

  std::array<uint32_t, kFourDigits> fours_;  // The texts "0000" to "9999".
  std::array<uint64_t, 366> monthsAndDays_;  // The text "-MM-DD" of each day, from 1 March on.
};

}  // namespace fastfill::rows
