// Writes a block of rows. For each part, it takes a card from the deck's hand, which gives the
// class, and draws a value of that class. The bytes must equal those of
// src/catalog/rows/generate/writer.ts. Each function may overwrite up to kSlack bytes after its
// output.
#pragma once

#include "row_deck.h"
#include "row_speller.h"
#include "uuid.h"

namespace fastfill::rows {

class RowWriter {
 public:
  struct Cursor {
    uint8_t* out;
    const uint32_t* draws;
  };

  // Writes `count` rows, but stops after the first that ends at or past `enough`.
  uint8_t* write(std::vector<Deck>& decks, uint64_t first, uint64_t count, Cursor at,
                 const uint8_t* enough) const {
    for (uint64_t row = first; row < first + count && at.out < enough; ++row) {
      for (Deck& deck : decks) at = value<0>(deck, row, at);
    }
    return at.out;
  }

 private:
  // Each depth of repeats gets its own copy of this function, because real recursion cannot be
  // inlined.
  template <int depth>
  FASTFILL_INLINE Cursor value(Deck& deck, uint64_t row, Cursor at) const {
    const Part& part = deck.part;
    // The most common case is tested first, because one comparison is faster than the switch.
    if (part.shortcut == Shortcut::kShortEntry) {
      const Entries own = part.entries[deck.takeCard(at.draws)];
      std::memcpy(at.out, own.chosenBy(*at.draws), kShortText);
      return {at.out + own.length, at.draws + part.entryDraws};
    }
    switch (part.shortcut) {
      case Shortcut::kLiteral:
        return {afterPrefix(part, at.out), at.draws};
      case Shortcut::kLongEntry: {
        const Entries own = part.entries[deck.takeCard(at.draws)];
        return {copyText(own.chosenBy(*at.draws), own.length, at.out), at.draws + part.entryDraws};
      }
      case Shortcut::kRowNumber:
        return {speller_.whole(numberOfRow(part, row), afterPrefix(part, at.out)), at.draws};
      case Shortcut::kSmallNumber: {
        const Class& own = part.classes[deck.takeCard(at.draws)];
        const uint64_t number = own.low + pick(*at.draws, static_cast<uint32_t>(own.count));
        uint8_t* const out = afterPrefix(part, at.out);
        return {speller_.smallNumber(number, own.amount, part.places, out), at.draws + 2};
      }
      case Shortcut::kDate: {
        const Class& own = part.classes[0];
        const uint64_t day = own.low + pick(*at.draws, static_cast<uint32_t>(own.count));
        return {speller_.isoTime(day, kDateLength, afterPrefix(part, at.out)), at.draws + 2};
      }
      case Shortcut::kClock: {
        const Class& own = part.classes[0];
        uint8_t* const out = afterPrefix(part, at.out);
        return {speller_.clockTime(own.low + row * part.step, own.amount, deck.lastDay, out),
                at.draws};
      }
      case Shortcut::kUuid:
        return {spellUuid(at.draws, afterPrefix(part, at.out)), at.draws + 4};
      default:
        return anyValue<depth>(deck, row, at);
    }
  }

  static FASTFILL_INLINE uint8_t* afterPrefix(const Part& part, uint8_t* out) {
    std::memcpy(out, part.shortPrefix, kShortText);
    return out + part.prefix.length;
  }

  template <int depth>
  FASTFILL_INLINE Cursor anyValue(Deck& deck, uint64_t row, Cursor at) const {
    const Part& part = deck.part;
    const uint32_t card = deck.takeCard(at.draws);
    uint8_t* const out = copyText(part.prefix, at.out);
    const uint32_t* const draws = at.draws;
    const Class* const classes = part.classes.data();
    switch (part.op) {
      case Op::kLiteral:
        break;
      case Op::kRow:
        return {rowNumber(deck, row, out), draws};
      case Op::kClock:
        return {time(classes->low + row * part.step, part, out), draws};
      case Op::kTable: {
        const Class& own = classes[card];
        const size_t entry = pick(*draws, static_cast<uint32_t>(own.count));
        const uint8_t* const text = &part.text.bytes[own.low + entry * own.amount];
        return {copyText(text, own.amount, out), draws + 1};
      }
      case Op::kNumber:
        return {number(classes[card], part, draws, out), draws + 2};
      case Op::kTime: {
        const uint64_t offset = pickBelow(draws, classes->count) * part.step;
        return {time(classes->low + offset, part, out), draws + 2};
      }
      case Op::kCharacters:
        return characters(part, classes->amount + card, {out, draws});
      case Op::kUuid:
        return {spellUuid(draws, out), draws + 4};
      case Op::kRepeat:
        if constexpr (depth < kDeepest) {
          const uint32_t times = part.amountOf(card);
          if (times > 0) return repeat<depth + 1>(deck, times, row, {out, draws});
        }
        return {copyText(part.text, out), draws};
      case Op::kUniqueNumber:
      case Op::kUniqueMask:
        return {unique(deck, row, out), draws};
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

  // The number is clamped, because a block may include rows that lie outside the file and are never
  // used.
  static uint64_t numberOfRow(const Part& part, uint64_t row) {
    const auto rise = static_cast<int64_t>(std::min(row, part.lastRow) * part.step);
    return static_cast<uint64_t>(std::clamp<int64_t>(part.firstValue + rise, 0, kLargestSize));
  }

  FASTFILL_APART uint8_t* rowNumber(const Deck& deck, uint64_t row, uint8_t* out) const {
    const Part& part = deck.part;
    const Class& first = part.classes.front();
    if (first.amount == 0 && deck.placeOf(row) < first.end) return copyText(part.text, out);
    const uint64_t divided = numberOfRow(part, row) / part.divisor;
    out = copyText(part.opening, out);
    return copyText(part.closing, speller_.number(divided, false, digitCount(divided), part, out));
  }

  FASTFILL_INLINE uint8_t* number(const Class& own, const Part& part, const uint32_t* draws,
                                  uint8_t* out) const {
    const uint64_t value = own.low + pickBelow(draws, own.count) * part.step;
    return speller_.number(value, own.negative, own.digits, part, out);
  }

  FASTFILL_APART uint8_t* unique(Deck& deck, uint64_t row, uint8_t* out) const {
    const Part& part = deck.part;
    const uint64_t index = deck.uniqueIndexOf(row);
    if (part.op == Op::kUniqueMask) return Speller::mask(index, part, out);
    const int64_t value = part.firstValue + static_cast<int64_t>(index);
    const auto magnitude = static_cast<uint64_t>(std::abs(value));
    const uint32_t digits = part.width > 0 ? digitCount(magnitude) : part.classes[0].digits;
    return speller_.number(magnitude, value < 0, digits, part, out);
  }

  FASTFILL_INLINE uint8_t* time(uint64_t value, const Part& part, uint8_t* out) const {
    if (!part.slots.empty()) return speller_.formattedTime(value, part, out);
    return speller_.isoTime(value, part.classes[0].amount, out);
  }

  // Each draw picks two pairs of characters. The high half of its product picks the first, and the
  // low half the second.
  static FASTFILL_INLINE Cursor characters(const Part& part, size_t length, Cursor at) {
    const uint16_t* const pairs = part.pairs.data();
    const uint64_t count = part.pairs.size();
    for (size_t done = 0; done < length; done += kCharactersADraw) {
      const uint64_t product = *at.draws++ * count;
      store(at.out + done, pairs[product >> 32]);
      store(at.out + done + 2, pairs[(product & UINT32_MAX) * count >> 32]);
    }
    return {at.out + length, at.draws};
  }

  const Speller& speller_ = Speller::shared();
};

}  // namespace fastfill::rows
