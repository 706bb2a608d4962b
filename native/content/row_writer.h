// Writes rows from the hands of their decks. Each function may touch kSlack bytes past its end.
#pragma once

#include "decimal.h"
#include "row_parts.h"

#if defined(_MSC_VER)
#define FASTFILL_INLINE __forceinline
#else
#define FASTFILL_INLINE inline __attribute__((always_inline))
#endif

namespace fastfill::rows {

constexpr uint64_t kZeros = 0x3030303030303030;

template <typename Word>
void store(uint8_t* out, Word word) {
  std::memcpy(out, &word, sizeof word);
}

inline uint8_t* copyText(const uint8_t* text, size_t length, uint8_t* out) {
  std::memcpy(out, text, kSlack);
  if (length > kSlack) {
    if (length > 4 * kSlack) return static_cast<uint8_t*>(std::memcpy(out, text, length)) + length;
    std::memcpy(out + kSlack, text + kSlack, kSlack);
    if (length > 2 * kSlack)
      std::memcpy(out + length - 2 * kSlack, text + length - 2 * kSlack, 2 * kSlack);
  }
  return out + length;
}

// The digits of 0000 to 9999. A look-up is shorter than any arithmetic.
struct FourDigits {
  FourDigits() {
    for (uint32_t i = 0; i < 10000; ++i) {
      text[i] = 0x30303030 | i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
    }
  }
  uint64_t two(uint32_t number) const { return text[number] >> 16; }
  uint64_t eight(uint32_t number) const {
    return text[number / 10000] | uint64_t{text[number % 10000]} << 32;
  }

  uint32_t text[10000] = {};
};

class RowWriter {
 public:
  struct Cursor {
    uint8_t* out;
    const uint32_t* draws;
  };

  // Stops early at the first row that ends at or past `enough`.
  uint8_t* write(std::vector<Deck>& decks, uint64_t first, uint64_t count, Cursor at,
                 const uint8_t* enough) const {
    for (uint64_t row = first; row < first + count && at.out < enough; ++row) {
      for (Deck& deck : decks) at = value<0>(deck, row, at);
    }
    return at.out;
  }

  static constexpr int kDeepest = 3;

 private:
  template <int depth>
  FASTFILL_INLINE Cursor value(Deck& deck, uint64_t row, Cursor at) const {
    const Part& part = deck.part;
    uint32_t card = 0;
    if (deck.hand != nullptr) {
      uint32_t& taken = deck.hand[pick(*at.draws++, deck.held)];
      card = taken;
      taken = deck.hand[--deck.held];
    }
    uint8_t* const out = copyText(part.prefix.data(), part.prefixLength, at.out);
    const uint32_t* const draws = at.draws;
    const Class* const classes = part.classes.data();
    switch (part.op) {
      case Op::kLiteral:
        break;
      case Op::kRow:
        return {rowNumber(deck, row, out), draws};
      case Op::kClock:
        return {time(classes->low + row * part.scale, classes->amount, out), draws};
      case Op::kTable: {
        const Class& own = classes[card];
        const size_t entry = pick(*draws, static_cast<uint32_t>(own.count));
        return {copyText(&part.text[own.low + entry * own.amount], own.amount, out), draws + 1};
      }
      case Op::kNumber:
        return {number(classes[card], part.scale, draws, out), draws + 2};
      case Op::kTime:
        return {time(classes->low + pickBelow(draws, classes->count), classes->amount, out),
                draws + 2};
      case Op::kCharacters:
        return characters(part, classes->amount + card, {out, draws});
      case Op::kUuid:
        return {uuid(draws, out), draws + 4};
      case Op::kRepeat:
        if constexpr (depth < kDeepest) {
          const uint32_t times =
              part.evenClasses > 1 ? classes->amount + card : classes[card].amount;
          if (times > 0) return repeat<depth + 1>(deck, times, row, {out, draws});
        }
        return {copyText(part.text.data(), part.textLength, out), draws};
    }
    return {out, draws};
  }

  template <int depth>
  Cursor repeat(Deck& deck, uint32_t times, uint64_t row, Cursor at) const {
    for (; times > 0; --times) {
      for (Deck& each : deck.inner) at = value<depth>(each, row, at);
    }
    return at;
  }

  FASTFILL_INLINE uint8_t* rowNumber(const Deck& deck, uint64_t row, uint8_t* out) const {
    const Part& part = deck.part;
    const Class& first = part.classes.front();
    if (first.amount == 0 && deck.placeOf(row) < first.end)
      return copyText(part.text.data(), part.textLength, out);
    const uint64_t value = first.low + row;
    if (value >= kNineDigits)
      return writeDecimal(std::min(value, uint64_t{kNineDigits} * kNineDigits - 1), out);
    const uint64_t digits = digits_.eight(static_cast<uint32_t>(value)) - kZeros;
    return writeDigits(digits, leadingZeroDigits(digits | uint64_t{1} << 56), out);
  }

  FASTFILL_INLINE uint8_t* number(const Class& own, size_t places, const uint32_t* draws,
                                  uint8_t* out) const {
    const uint64_t value = own.low + pickBelow(draws, own.count);
    uint8_t* const end = out + own.amount;
    *out = '-';
    out += own.negative;
    const size_t digits = static_cast<size_t>(end - out) - (places > 0);
    if (digits <= 8) {
      const uint64_t text = digits_.eight(static_cast<uint32_t>(value));
      store(out, text >> 8 * (8 - digits));
      if (places > 0) store(end - places - 1, '.' | text >> 8 * (8 - places) << 8);
      return end;
    }
    store(out, digits_.eight(static_cast<uint32_t>(value / kNineDigits)) >> 8 * (16 - digits));
    store(out + digits - 8, digits_.eight(static_cast<uint32_t>(value % kNineDigits)));
    if (places > 0) {
      std::memmove(end - places, end - places - 1, places);
      *(end - places - 1) = '.';
    }
    return end;
  }

  // Days, seconds or milliseconds since 0000-03-01, as the length says.
  FASTFILL_INLINE uint8_t* time(uint64_t value, size_t length, uint8_t* out) const {
    const uint64_t seconds = length == 24 ? value / 1000 : value;
    date(static_cast<uint32_t>(length == 10 ? value : seconds / 86400), out);
    if (length == 10) return out + length;
    const auto second = static_cast<uint32_t>(seconds % 86400);
    out[10] = 'T';
    store(out + 11, digits_.two(second / 3600) | digits_.two(second / 60 % 60) << 24 |
                        digits_.two(second % 60) << 48 | 0x3a00003a0000);
    if (length == 24) store(out + 19, digits_.text[value % 1000] - ('0' - '.'));
    out[length - 1] = 'Z';
    return out + length;
  }

  // Years that start in March have their leap day last.
  FASTFILL_INLINE void date(uint32_t days, uint8_t* out) const {
    const uint32_t century = (4 * days + 3) / 146097;
    const uint32_t quarterDays = (4 * days + 3) % 146097 | 3;
    const uint32_t day = quarterDays % 1461 / 4;
    const uint32_t year = std::min(century * 100 + quarterDays / 1461 + (day >= 306), 9999U);
    store(out, digits_.text[year]);
    store(out + 4, monthsAndDays_[day]);
  }

  static FASTFILL_INLINE Cursor characters(const Part& part, size_t length, Cursor at) {
    const uint16_t* const pairs = part.pairs.data();
    const uint64_t count = part.pairs.size();
    for (size_t done = 0; done < length; done += 4) {
      const uint64_t first = *at.draws++ * count;
      store(at.out + done, pairs[first >> 32]);
      store(at.out + done + 2, pairs[(first & 0xffffffff) * count >> 32]);
    }
    return {at.out + length, at.draws};
  }

  static FASTFILL_INLINE uint8_t* uuid(const uint32_t* draws, uint8_t* out) {
    const uint32_t words[] = {draws[0], (draws[1] & 0xff0fffff) | 0x400000,
                              (draws[2] & ~0xc0U) | 0x80, draws[3]};
    uint8_t hex[32];
    toHex(words, hex);
    std::memcpy(out, hex, 8);
    std::memcpy(out + 9, hex + 8, 4);
    std::memcpy(out + 14, hex + 12, 4);
    std::memcpy(out + 19, hex + 16, 4);
    std::memcpy(out + 24, hex + 20, 8);
    std::memcpy(out + 32, hex + 28, 4);
    out[8] = out[13] = out[18] = out[23] = '-';
    return out + 36;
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

  // "-MM-DD" for each day of such a year.
  std::array<uint64_t, 366> spellDays() const {
    std::array<uint64_t, 366> spelled = {};
    for (uint32_t day = 0; day < spelled.size(); ++day) {
      const uint32_t month = ((5 * day + 2) / 153 + 2) % 12 + 1;
      spelled[day] =
          0x2d00002d | digits_.two(month) << 8 | digits_.two((5 * day + 2) % 153 / 5 + 1) << 32;
    }
    return spelled;
  }

  FourDigits digits_;
  std::array<uint64_t, 366> monthsAndDays_ = spellDays();
};

}  // namespace fastfill::rows
