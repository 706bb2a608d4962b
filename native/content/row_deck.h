// A deck decides the class, and so the length, of one part in every row.
// src/catalog/rows/generate/deck.ts explains how, and src/catalog/rows/index.ts defines the terms.
#pragma once

#include <algorithm>

#include "draws.h"
#include "row_parts.h"
#include "row_permutation.h"
#include "row_speller.h"

namespace fastfill::rows {

inline unsigned highestBitOf(uint64_t value) {
#if defined(__GNUC__)
  return 63 - static_cast<unsigned>(__builtin_clzll(value));
#else
  unsigned bit = 0;
  for (unsigned step = 32; step > 0; step /= 2) bit += value >> (bit + step) != 0 ? step : 0;
  return bit;
#endif
}

// The cards that were dealt for the current block, and that no row has taken yet.
struct Hand {
  // Takes a random card, as one step of a Fisher-Yates shuffle.
  uint32_t take(uint32_t draw) {
    uint32_t& chosen = cards[pick(draw, count)];
    const uint32_t card = chosen;
    chosen = cards[--count];
    return card;
  }

  uint32_t* cards;  // This is null for a part that needs no cards.
  uint32_t count;
};

class Deck {
 public:
  // Takes two salts from `nextSalts` for this deck, and then two for each inner deck.
  Deck(const Part& dealt, const uint32_t*& nextSalts)
      : part(dealt), salts{nextSalts[0], nextSalts[1]} {
    nextSalts += 2;
    inner.reserve(part.inner.size());
    for (const Part& each : part.inner) inner.emplace_back(each, nextSalts);
  }

  // Returns a card's place: its bits reversed, and then hashed so that no higher bit affects a
  // lower one.
  uint32_t placeOf(uint64_t card) const {
    auto x = static_cast<uint32_t>(card);
    x = (x >> 1 & 0x55555555) | (x & 0x55555555) << 1;
    x = (x >> 2 & 0x33333333) | (x & 0x33333333) << 2;
    x = (x >> 4 & 0x0f0f0f0f) | (x & 0x0f0f0f0f) << 4;
    x = (x >> 8 & 0x00ff00ff) | (x & 0x00ff00ff) << 8;
    x = x >> 16 | x << 16;
    x ^= x * 0x3d20adea;
    x = (x + salts[0]) * (salts[1] | 1);
    x ^= x * 0x05526c56;
    return x ^ x * 0x53a22864;
  }

  // Returns the bytes of the first `count` values of these decks, including their prefixes.
  static uint64_t bytesOf(const std::vector<Deck>& decks, uint64_t count) {
    uint64_t sum = 0;
    for (const Deck& deck : decks) sum += count * deck.part.prefix.length + deck.bytes(count);
    return sum;
  }

  // Deals a range of cards into the hand, and does the same for the inner decks. Returns the most
  // draws that writing their values can need.
  uint64_t deal(uint64_t from, uint64_t to) {
    uint64_t draws = (to - from) * (part.takesCards() + mostDrawsOfValue());
    if (part.takesCards()) {
      cards_.resize(to - from);
      hand = {cards_.data(), 0};
      eachRun(from, to, [this](uint64_t low, unsigned gapBits) { dealRun(low, gapBits); });
    }
    if (part.op != Op::kCharacters && part.op != Op::kRepeat) return draws;
    const uint64_t first = total(from);
    const uint64_t last = total(to);
    if (part.op == Op::kCharacters) draws += (last - first) / kCharactersADraw;
    for (Deck& deck : inner) draws += deck.deal(first, last);
    return draws;
  }

  // Returns the index of a row's unique value. It computes 32 rows at once, which the processor can
  // overlap.
  uint64_t uniqueIndexOf(uint64_t row) {
    constexpr uint64_t kAtOnce = 32;
    if (row - firstUnique_ >= uniqueIndexes_.size()) {
      const Permutation shuffled(part.classes[0].count, part.radix, salts);
      firstUnique_ = row;
      uniqueIndexes_.resize(kAtOnce);
      for (uint64_t i = 0; i < kAtOnce; ++i) uniqueIndexes_[i] = shuffled(row + i);
    }
    return uniqueIndexes_[row - firstUnique_];
  }

  // Returns the class of the next value.
  uint32_t takeCard(const uint32_t*& draws) {
    return hand.cards != nullptr ? hand.take(*draws++) : 0;
  }

  const Part& part;
  const uint32_t salts[2];
  std::vector<Deck> inner;
  Hand hand = {};
  LastDay lastDay;  // Only a clock uses this.

 private:
  // Returns the draws that one value needs. Random characters need one more for every four.
  uint32_t mostDrawsOfValue() const {
    switch (part.op) {
      case Op::kTable:
      case Op::kCharacters:
        return 1;
      case Op::kNumber:
      case Op::kTime:
        return 2;
      case Op::kUuid:
        return 4;
      default:
        return 0;
    }
  }

  // Returns the sum of the amounts of the first `count` cards.
  uint64_t total(uint64_t count) const {
    if (part.isFixed()) return count * part.classes[0].amount;
    uint64_t sum = count >= kPlaces ? count / kPlaces * runTotal(0, 0) : 0;
    eachRun(0, count % kPlaces,
            [&](uint64_t low, unsigned gapBits) { sum += runTotal(low, gapBits); });
    return sum;
  }

  // Divides a range of cards into aligned runs. A run's places start at `low`, and are 2^gapBits
  // apart.
  template <typename Visit>
  void eachRun(uint64_t from, uint64_t to, Visit visit) const {
    while (from < to) {
      // The next run is the longest power of two that fits, and that `from` is a multiple of.
      const uint64_t aligned = from | kPlaces / 2;
      const uint64_t alignment = aligned & (0 - aligned);
      const unsigned bits = highestBitOf(std::min(alignment, to - from));
      visit(placeOf(from) & ((kPlaces >> bits) - 1), 32 - bits);
      from += uint64_t{1} << bits;
    }
  }

  static uint64_t placesBelow(uint64_t end, uint64_t low, unsigned gapBits) {
    return (end + (uint64_t{1} << gapBits) - 1 - low) >> gapBits;
  }

  uint64_t runTotal(uint64_t low, unsigned gapBits) const {
    const uint64_t size = kPlaces >> gapBits, evenClasses = part.evenClasses;
    if (evenClasses > 1) {
      // Hermite's identity gives the sum without a loop. `shared` is gcd(size, evenClasses).
      const uint64_t shared = std::min(size, evenClasses & (0 - evenClasses));
      const uint64_t offset = low * evenClasses >> gapBits;
      return size * part.classes[0].amount + ((size - 1) * (evenClasses - 1) + shared - 1) / 2 +
             (offset & (0 - shared));
    }
    uint64_t sum = 0, before = 0;
    for (const Class& each : part.classes) {
      const uint64_t below = placesBelow(each.end, low, gapBits);
      sum += (below - before) * each.amount;
      before = below;
    }
    return sum;
  }

  void dealRun(uint64_t low, unsigned gapBits) {
    uint32_t* const run = hand.cards + hand.count;
    const auto size = static_cast<uint32_t>(kPlaces >> gapBits);
    hand.count += size;
    if (const uint32_t evenClasses = part.evenClasses; evenClasses > 1) {
      for (uint64_t i = 0; i < size; ++i) {
        run[i] = pick(static_cast<uint32_t>(low + (i << gapBits)), evenClasses);
      }
      return;
    }
    uint64_t before = 0;
    for (uint32_t card = 0; before < size; ++card) {
      const uint64_t below = placesBelow(part.classes[card].end, low, gapBits);
      // With hundreds of classes, most get one card or none. This store handles both without a
      // branch.
      run[before] = card;
      if (below > before + 1) std::fill(run + before, run + below, card);
      before = below;
    }
  }

  uint64_t bytes(uint64_t count) const {
    const uint64_t sum = total(count);
    if (part.op != Op::kRepeat && part.op != Op::kRow) return sum;
    const uint64_t missing = part.text.length * (count - sum);
    return missing + (part.op == Op::kRepeat ? bytesOf(inner, sum) : rowNumberBytes(count, sum));
  }

  // Returns the bytes of the row numbers in the first `count` rows, of which `present` have one.
  // From each power of ten on, the numbers have one more digit.
  uint64_t rowNumberBytes(uint64_t count, uint64_t present) const {
    const uint32_t shortest = std::max(1U, part.width);
    uint64_t sum = present * (uint64_t{part.opening.length} + shortest + part.closing.length);
    uint64_t threshold = part.divisor * 10;
    for (uint32_t digits = 2; threshold < kLargestNumber; ++digits, threshold *= 10) {
      const int64_t rise = static_cast<int64_t>(threshold) - part.firstValue;
      const uint64_t firstRow = rise > 0 ? static_cast<uint64_t>(rise - 1) / part.step + 1 : 0;
      if (firstRow >= count) break;
      if (digits > shortest) sum += present - total(firstRow);
    }
    return sum;
  }

  std::vector<uint32_t> cards_;
  uint64_t firstUnique_ = 0;
  std::vector<uint64_t> uniqueIndexes_;
};

}  // namespace fastfill::rows
