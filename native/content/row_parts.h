// The parts of a row and their decks. src/content/rows/parts.ts and deck.ts explain them.
#pragma once

#include <algorithm>
#include <numeric>

#include "draws.h"
#include "generator.h"

namespace fastfill::rows {

enum class Op : uint8_t {
  kLiteral,
  kRow,
  kClock,
  kTable,
  kNumber,
  kTime,
  kCharacters,
  kUuid,
  kRepeat
};

// Texts are copied in pieces of this length, so they and the output have that much to spare.
constexpr size_t kSlack = 16;
constexpr uint64_t kPlaces = uint64_t{1} << 32;

struct Class {
  uint64_t end;  // of its places
  uint64_t low;
  uint64_t count;
  uint32_t amount;
  bool negative;
};

struct Part {
  Op op;
  Bytes prefix;
  uint32_t prefixLength;
  std::vector<Class> classes;
  uint32_t evenClasses;
  Bytes text;
  uint32_t textLength;
  uint64_t scale;
  std::vector<Part> inner;
  std::vector<uint16_t> pairs;  // of an alphabet's characters

  bool isFixed() const { return evenClasses == 1 && classes.size() == 1; }
};

class Deck {
 public:
  // Takes two salts for each deck, itself first.
  Deck(const Part& dealt, const uint32_t*& salts)
      : part(dealt), add_(salts[0]), times_(salts[1] | 1) {
    salts += 2;
    inner.reserve(part.inner.size());
    for (const Part& each : part.inner) inner.emplace_back(each, salts);
  }

  uint32_t placeOf(uint64_t card) const {
    auto x = static_cast<uint32_t>(card);
    x = (x >> 1 & 0x55555555) | (x & 0x55555555) << 1;
    x = (x >> 2 & 0x33333333) | (x & 0x33333333) << 2;
    x = (x >> 4 & 0x0f0f0f0f) | (x & 0x0f0f0f0f) << 4;
    x = (x >> 8 & 0x00ff00ff) | (x & 0x00ff00ff) << 8;
    x = x >> 16 | x << 16;
    x ^= x * 0x3d20adea;
    x = (x + add_) * times_;
    x ^= x * 0x05526c56;
    return x ^ x * 0x53a22864;
  }

  // The sum of the amounts of the first `count` cards.
  uint64_t total(uint64_t count) const {
    if (part.isFixed()) return count * part.classes[0].amount;
    uint64_t sum = count >= kPlaces ? count / kPlaces * runTotal(0, 0) : 0;
    eachRun(0, count % kPlaces,
            [&](uint64_t low, unsigned gapBits) { sum += runTotal(low, gapBits); });
    return sum;
  }

  // Of the first `count` values, prefixes included.
  static uint64_t bytesOf(const std::vector<Deck>& decks, uint64_t count) {
    uint64_t sum = 0;
    for (const Deck& deck : decks) sum += count * deck.part.prefixLength + deck.bytes(count);
    return sum;
  }

  // Makes these cards the hand, and the same for the decks within. Returns the most draws that
  // their values take.
  uint64_t deal(uint64_t from, uint64_t to) {
    constexpr unsigned kDraws[] = {0, 0, 0, 1, 2, 2, 1, 4, 0};
    uint64_t draws = (to - from) * kDraws[static_cast<size_t>(part.op)];
    if (!part.isFixed() && part.op != Op::kRow) {
      draws += to - from;
      cards_.resize(to - from);
      hand = cards_.data();
      held = 0;
      eachRun(from, to, [this](uint64_t low, unsigned gapBits) { dealRun(low, gapBits); });
    }
    if (part.op != Op::kCharacters && part.op != Op::kRepeat) return draws;
    const uint64_t first = total(from), last = total(to);
    if (part.op == Op::kCharacters) draws += (last - first) / 4;
    for (Deck& deck : inner) draws += deck.deal(first, last);
    return draws;
  }

  const Part& part;
  std::vector<Deck> inner;
  uint32_t* hand = nullptr;  // null for a part that takes no cards
  uint32_t held = 0;

 private:
  // A run's places start at `low`, and lie 2^gapBits apart.
  template <typename Visit>
  void eachRun(uint64_t from, uint64_t to, Visit visit) const {
    for (unsigned bits = 31; from < to; from += uint64_t{1} << bits) {
      const auto fits = [&](unsigned tried) {
        return from % (uint64_t{1} << tried) == 0 && to - from >= uint64_t{1} << tried;
      };
      while (bits < 31 && fits(bits + 1)) ++bits;
      while (!fits(bits)) --bits;
      visit(placeOf(from) % (kPlaces >> bits), 32 - bits);
    }
  }

  static uint64_t placesBelow(uint64_t end, uint64_t low, unsigned gapBits) {
    return (end + (uint64_t{1} << gapBits) - 1 - low) >> gapBits;
  }

  uint64_t runTotal(uint64_t low, unsigned gapBits) const {
    const uint64_t size = kPlaces >> gapBits, evenClasses = part.evenClasses;
    if (evenClasses > 1) {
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
    uint32_t* const run = hand + held;
    const auto size = static_cast<uint32_t>(kPlaces >> gapBits);
    held += size;
    if (part.evenClasses > 1) {
      for (uint64_t i = 0; i < size; ++i)
        run[i] = pick(static_cast<uint32_t>(low + (i << gapBits)), part.evenClasses);
      return;
    }
    uint64_t before = 0;
    for (uint32_t card = 0; before < size; ++card) {
      const uint64_t below = placesBelow(part.classes[card].end, low, gapBits);
      std::fill(run + before, run + below, card);
      before = below;
    }
  }

  uint64_t bytes(uint64_t count) const {
    const uint64_t sum = total(count);
    if (part.op != Op::kRepeat && part.op != Op::kRow) return sum;
    const uint64_t missing = part.textLength * (count - sum);
    if (part.op == Op::kRepeat) return missing + bytesOf(inner, sum);
    const uint64_t start = part.classes[0].low;
    uint64_t digits = sum;
    for (uint64_t power = 10; power <= 1'000'000'000'000'000 && power < start + count;
         power *= 10) {
      digits += sum - total(power - std::min(power, start));
    }
    return missing + digits;
  }

  uint32_t add_;
  uint32_t times_;
  std::vector<uint32_t> cards_;
};

}  // namespace fastfill::rows
