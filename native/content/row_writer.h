// Writes a few rows at once, a column at a time: one tight loop for each part, with no branch on
// its kind. Each row has a line of its own to grow in, and its own place among the draws.
//
// The draws are defined row by row. Where a row's number of them depends on its cards, those cards
// are taken in a first pass, which finds where each row's draws start.
#pragma once

#include <numeric>
#include <utility>

#include "row_deck.h"
#include "row_permutation.h"
#include "row_speller.h"

namespace fastfill::rows {

class RowWriter {
 public:
  // So few that their lines stay in the processor's first cache.
  static constexpr size_t kMostRows = 64;

  RowWriter(std::vector<Deck>& decks, size_t longestRow, size_t mostRows)
      : decks_(decks),
        // An odd number of cache lines, or all rows would compete for the same places in the cache.
        stride_((longestRow + 2 * kSlack) / (2 * kCacheLine) * (2 * kCacheLine) + 3 * kCacheLine),
        lines_(new uint8_t[stride_ * mostRows]) {
    std::iota(everyRow_.begin(), everyRow_.end(), 0);
    for (Deck& deck : decks) {
      if (deck.isUneven) uneven_.push_back({&deck, std::exchange(evenDrawsAtEnd_, 0)});
      if (!deck.isUneven) evenDrawsAtEnd_ += deck.ownDraws;
    }
  }

  // Returns the draws that follow those of these rows.
  const uint32_t* write(uint64_t first, size_t count, const uint32_t* draws) {
    first_ = first;
    for (size_t row = 0; row < count; ++row) {
      cursors_[row] = {line(row), draws};
      for (const auto& [deck, evenDrawsBefore] : uneven_) {
        draws = takeAhead(*deck, draws + evenDrawsBefore);
      }
      draws += evenDrawsAtEnd_;
    }
    for (Deck& deck : decks_) writeColumn(deck, {everyRow_.data(), count, true});
    return draws;
  }

  uint8_t* line(size_t row) const { return &lines_[row * stride_]; }
  size_t lengthOf(size_t row) const { return static_cast<size_t>(cursors_[row].out - line(row)); }

 private:
  static constexpr size_t kCacheLine = 64;

  struct Cursor {
    uint8_t* out;
    const uint32_t* draws;
  };

  // The rows that get a value, in order. Under a repeat, one may come several times.
  struct Selection {
    const uint8_t* rows;
    size_t count;
    bool isDistinct;
  };

  struct UnevenDeck {
    Deck* deck;
    size_t evenDrawsBefore;
  };

  static const Speller& speller() {
    static const Speller shared;
    return shared;
  }

  // Takes an uneven deck's next card, and passes over the draws of its value.
  static FASTFILL_INLINE const uint32_t* takeAhead(Deck& deck, const uint32_t* draws) {
    const Part& part = deck.part;
    const size_t amount = part.amountOf(deck.ownDraws > 0 ? deck.hand.take(*draws++) : 0);
    if (part.op == Op::kCharacters)
      return draws + (amount + kCharactersADraw - 1) / kCharactersADraw;
    if (!deck.hasUnevenInner) return draws + amount * deck.innerDraws;
    return amount == 0 ? draws : takeInnerAhead(deck, draws);
  }

  static const uint32_t* takeInnerAhead(Deck& deck, const uint32_t* draws) {
    for (Deck& each : deck.inner) {
      draws = each.isUneven ? takeAhead(each, draws) : draws + each.ownDraws;
    }
    return draws;
  }

  // The amount of the next card that was taken ahead.
  static uint32_t nextAmount(Deck& deck, Cursor& at) {
    at.draws += deck.ownDraws;
    return deck.part.amountOf(deck.ownDraws > 0 ? deck.hand.cards[--deck.unwritten] : 0);
  }

  // From a place in the selection to the row's index in the content.
  auto indexesOf(Selection selection) const {
    return [first = first_, rows = selection.rows](size_t i) { return first + rows[i]; };
  }

  // `spell` gets the row's cursor, after the prefix, and the row's place in the selection.
  template <typename Spell>
  FASTFILL_INLINE void eachRow(const Part& part, Selection selection, Spell spell) {
    // Copies, since a store of bytes might change anything that the compiler can reach.
    const uint8_t* const prefix = part.prefix.bytes.data();
    const size_t prefixLength = part.prefix.length;
    const auto write = [&](size_t i, uint8_t row, Cursor at) FASTFILL_INLINE_LAMBDA {
      at.out = copyText(prefix, prefixLength, at.out);
      at.out = spell(at, i);
      cursors_[row] = at;
    };
    // A server's processor often holds a load back until the address of every store before it is
    // known. So four cursors are loaded before any store.
    const uint8_t* const rows = selection.rows;
    size_t i = 0;
    for (; selection.isDistinct && i + 4 <= selection.count; i += 4) {
      const uint8_t four[] = {rows[i], rows[i + 1], rows[i + 2], rows[i + 3]};
      const Cursor at[] = {cursors_[four[0]], cursors_[four[1]], cursors_[four[2]],
                           cursors_[four[3]]};
      write(i, four[0], at[0]);
      write(i + 1, four[1], at[1]);
      write(i + 2, four[2], at[2]);
      write(i + 3, four[3], at[3]);
    }
    for (; i < selection.count; ++i) write(i, rows[i], cursors_[rows[i]]);
  }

  // Takes a card for each row of a distinct selection. Returns the end of the first, which the
  // others come before.
  const uint32_t* takeCards(Deck& deck, Selection selection) {
    Hand hand = deck.hand;
    const uint32_t* const end = hand.cards + hand.count;
    std::array<uint32_t, kMostRows> places;
    for (uint32_t i = 0; i < selection.count; ++i) {
      places[i] = pick(*cursors_[selection.rows[i]].draws, hand.count - i);
    }
    size_t i = 0;
    for (; i + 4 <= selection.count; i += 4) {
      const uint32_t four[] = {places[i], places[i + 1], places[i + 2], places[i + 3]};
      hand.takeAt(four[0]);
      hand.takeAt(four[1]);
      hand.takeAt(four[2]);
      hand.takeAt(four[3]);
    }
    for (; i < selection.count; ++i) hand.takeAt(places[i]);
    deck.hand = hand;
    return end;
  }

  // As eachRow, but `spell` gets the class of the row's card.
  template <typename Spell>
  FASTFILL_INLINE void eachCard(Deck& deck, Selection selection, Spell spell) {
    const Class* const classes = deck.part.classes.data();
    if (deck.part.isFixed()) {
      const Class own = classes[0];
      return eachRow(deck.part, selection,
                     [&](Cursor& at, size_t) FASTFILL_INLINE_LAMBDA { return spell(at, own); });
    }
    if (!selection.isDistinct) {
      Hand hand = deck.hand;
      eachRow(deck.part, {selection.rows, selection.count, false},
              [&](Cursor& at, size_t)
                  FASTFILL_INLINE_LAMBDA { return spell(at, classes[hand.take(*at.draws++)]); });
      deck.hand = hand;
      return;
    }
    const uint32_t* const taken = takeCards(deck, selection);
    eachRow(deck.part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
      ++at.draws;
      return spell(at, classes[*(taken - 1 - i)]);
    });
  }

  static FASTFILL_INLINE uint64_t drawBelow(Cursor& at, uint64_t count) {
    return pickBelow(std::exchange(at.draws, at.draws + 2), count);
  }

  void writeColumn(Deck& deck, Selection selection) {
    const Part& part = deck.part;
    switch (part.op) {
      case Op::kLiteral:
        return eachCard(deck, selection,
                        [](Cursor& at, const Class&) FASTFILL_INLINE_LAMBDA { return at.out; });
      case Op::kRow:
        return writeRowNumbers(deck, selection);
      case Op::kClock:
      case Op::kTime:
        return writeTimes(part, selection);
      case Op::kTable:
        return writeEntries(deck, selection);
      case Op::kNumber:
        return writeNumbers(deck, selection);
      case Op::kCharacters:
        return writeCharacters(deck, selection);
      case Op::kUuid:
        return eachCard(deck, selection, [](Cursor& at, const Class&) FASTFILL_INLINE_LAMBDA {
          return Speller::uuid(std::exchange(at.draws, at.draws + 4), at.out);
        });
      case Op::kRepeat:
        return writeRepeats(deck, selection);
      case Op::kUniqueNumber:
      case Op::kUniqueMask:
        return writeUnique(deck, selection);
    }
  }

  void writeEntries(Deck& deck, Selection selection) {
    const uint8_t* const text = deck.part.text.bytes.data();
    eachCard(deck, selection, [text](Cursor& at, const Class& own) FASTFILL_INLINE_LAMBDA {
      const size_t entry = pick(*at.draws++, static_cast<uint32_t>(own.count));
      return copyText(text + own.low + entry * own.amount, own.amount, at.out);
    });
  }

  void writeNumbers(Deck& deck, Selection selection) {
    const Part& part = deck.part;
    const Speller& spell = speller();
    const uint64_t step = part.step;
    if (part.width > 0) {
      return eachCard(deck, selection, [&](Cursor& at, const Class& own) FASTFILL_INLINE_LAMBDA {
        const uint64_t value = own.low + drawBelow(at, own.count) * step;
        return spell.number(value, own.negative, own.digits, part, at.out);
      });
    }
    const size_t places = part.places;
    if (part.isSmallNumber) {
      return eachCard(deck, selection, [&](Cursor& at, const Class& own) FASTFILL_INLINE_LAMBDA {
        const uint64_t value = own.low + pick(*at.draws, static_cast<uint32_t>(own.count));
        at.draws += 2;
        return spell.smallNumber(value, own.digits, places, at.out);
      });
    }
    eachCard(deck, selection, [&](Cursor& at, const Class& own) FASTFILL_INLINE_LAMBDA {
      const uint64_t value = own.low + drawBelow(at, own.count) * step;
      const size_t count = own.digits;
      uint8_t* const start = at.out + own.negative;
      *at.out = '-';  // overwritten, unless it is negative
      return places > 0 ? spell.decimal(value, count, places, start)
                        : spell.digits(value, count, start);
    });
  }

  void writeRowNumbers(const Deck& deck, Selection selection) {
    const Part& part = deck.part;
    const Speller& spell = speller();
    const int64_t start = part.firstValue();
    const uint64_t step = part.step;
    // Rows before the first of a piece, or after the last of a file, may lie outside the range.
    const uint64_t lastRow = 2 * kLargestNumber / step + 1;
    const auto valueOf = [=](uint64_t row) {
      const int64_t value = start + static_cast<int64_t>(std::min(row, lastRow) * step);
      return std::min(static_cast<uint64_t>(std::max<int64_t>(value, 0)), kLargestNumber);
    };
    const Class& first = part.classes.front();
    const auto rowAt = indexesOf(selection);
    const bool hasMarks = part.opening.length > 0 || part.closing.length > 0;
    if (first.amount == 1 && part.width == 0 && part.divisor == 1 && !hasMarks) {
      return eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
        return spell.whole(valueOf(rowAt(i)), at.out);
      });
    }
    eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
      const uint64_t row = rowAt(i);
      if (first.amount == 0 && deck.placeOf(row) < first.end) return copyText(part.text, at.out);
      const uint64_t value = valueOf(row) / part.divisor;
      uint8_t* const out = copyText(part.opening, at.out);
      return copyText(part.closing, spell.number(value, false, digitCount(value), part, out));
    });
  }

  void writeTimes(const Part& part, Selection selection) {
    const Speller& spell = speller();
    const Class own = part.classes[0];
    const uint64_t step = part.step;
    const bool isClock = part.op == Op::kClock;
    const bool isFormatted = !part.slots.empty();
    const auto rowAt = indexesOf(selection);
    eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
      const uint64_t value = own.low + (isClock ? rowAt(i) : drawBelow(at, own.count)) * step;
      return isFormatted ? spell.formattedTime(value, part, at.out)
                         : spell.isoTime(value, own.amount, at.out);
    });
  }

  // A draw gives two pairs: its product's high half picks one, and the low half goes on.
  void writeCharacters(Deck& deck, Selection selection) {
    const uint16_t* const pairs = deck.part.pairs.data();
    const uint64_t count = deck.part.pairs.size();
    const uint32_t fixedLength = deck.part.classes[0].amount;
    const bool isUneven = deck.isUneven;
    eachRow(deck.part, selection, [&](Cursor& at, size_t) FASTFILL_INLINE_LAMBDA {
      const size_t length = isUneven ? nextAmount(deck, at) : fixedLength;
      for (size_t done = 0; done < length; done += kCharactersADraw) {
        const uint64_t product = *at.draws++ * count;
        store(at.out + done, pairs[product >> 32]);
        store(at.out + done + 2, pairs[(product & UINT32_MAX) * count >> 32]);
      }
      return at.out + length;
    });
  }

  void writeUnique(const Deck& deck, Selection selection) {
    const Part& part = deck.part;
    const Permutation shuffled(part.classes[0].count, part.radix, deck.salts);
    // In a loop of their own, the processor works on several of the long chains at once.
    std::array<uint64_t, kMostRows> indexes;
    for (size_t i = 0; i < selection.count; ++i) {
      indexes[i] = shuffled(first_ + selection.rows[i]);
    }
    if (part.op == Op::kUniqueMask) {
      return eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
        return Speller::mask(indexes[i], part, at.out);
      });
    }
    const Speller& spell = speller();
    const int64_t least = part.firstValue();
    const uint32_t length = part.classes[0].amount;
    const bool isPlain = least >= 0 && length <= kMostDigits && part.fill != ' ';
    eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
      const int64_t value = least + static_cast<int64_t>(indexes[i]);
      const auto magnitude = static_cast<uint64_t>(std::abs(value));
      if (isPlain) return spell.digits(magnitude, length, at.out);
      return spell.number(magnitude, value < 0, digitCount(magnitude), part, at.out);
    });
  }

  // Lists each row once for each of its repeats, and writes the inner columns for that list.
  void writeRepeats(Deck& deck, Selection selection) {
    constexpr size_t kShortRun = 16;
    const Part& part = deck.part;
    size_t most = 0;
    for (const Class& each : part.classes) {
      most = std::max<size_t>(most, each.amount + part.evenClasses - 1);
    }
    deck.selected.resize(selection.count * most + kShortRun);
    uint8_t* const selected = deck.selected.data();
    uint8_t* end = selected;
    const uint8_t* const missing = part.text.bytes.data();
    const size_t missingLength = part.text.length;
    eachRow(part, selection, [&](Cursor& at, size_t i) FASTFILL_INLINE_LAMBDA {
      const size_t times = nextAmount(deck, at);
      const uint8_t listed = selection.rows[i];
      std::memset(end, listed, kShortRun);  // of a fixed length, which takes no branch
      if (times > kShortRun) std::memset(end, listed, times);
      end += times;
      return copyText(missing, times == 0 ? missingLength : 0, at.out);
    });
    for (Deck& each : deck.inner)
      writeColumn(each, {selected, static_cast<size_t>(end - selected), most <= 1});
  }

  std::vector<Deck>& decks_;
  size_t stride_;
  std::unique_ptr<uint8_t[]> lines_;
  std::vector<UnevenDeck> uneven_;
  size_t evenDrawsAtEnd_ = 0;
  uint64_t first_ = 0;
  std::array<uint8_t, kMostRows> everyRow_;
  std::array<Cursor, kMostRows> cursors_;
};

}  // namespace fastfill::rows
