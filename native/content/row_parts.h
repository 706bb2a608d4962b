// The parts that rows are made of. src/catalog/rows/generate/parts.ts explains each of their
// fields.
#pragma once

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
  kRepeat,
  kUniqueNumber,
  kUniqueMask,
};

// Common kinds of value have a faster code path than the general one for their Op, if their prefix
// is short.
enum class Shortcut : uint8_t {
  kNone,
  kLiteral,
  kShortEntry,
  kLongEntry,
  kRowNumber,
  kSmallNumber,
  kDate,
  kClock,
  kUuid,
};

// Texts are copied in pieces of up to this many bytes, so they and the output need that much spare
// room.
constexpr size_t kSlack = 32;
constexpr size_t kShortText = 16;  // One instruction copies this many bytes.
constexpr uint64_t kPlaces = uint64_t{1} << 32;
constexpr uint64_t kLargestNumber = uint64_t{1} << 53;
constexpr uint32_t kMostDigits = 16;
constexpr uint32_t kCharactersADraw = 4;
constexpr uint32_t kUuidLength = 36;
constexpr int kDeepest = 3;  // Repeats may be nested this deep.

// The length of a time in ISO 8601, by the smallest unit that it shows.
constexpr uint32_t kDateLength = 10;
constexpr uint32_t kSecondsLength = 20;
constexpr uint32_t kMillisecondsLength = 24;

// Offsets in the full spelling of a time, which src/catalog/rows/generate/stencil.ts shows.
enum Spelling {
  kMonth = 24,
  kWeekday = 27,
  kDayTens = 30,
  kSerial = 31,
  kFraction = 38,
  kEnd = 48
};

struct Text {
  const uint8_t* bytes;  // kSlack more bytes may be read after the text.
  uint32_t length;
  std::shared_ptr<const Bytes> owner;  // Fields that use the same list share its text.
};

// A class is a range of a part's values that all have the same length.
struct Class {
  uint64_t end;  // The place at which the next class starts.
  uint64_t low;  // The first value, without its sign.
  uint64_t count;
  uint32_t amount;
  uint32_t digits;  // For a number: its digits without padding.
  bool negative;
};

// The prepared texts of one class's values, each of which starts with the part's prefix.
struct Entries {
  const uint8_t* chosenBy(uint32_t draw) const {
    return first + size_t{pick(draw, count)} * length;
  }

  const uint8_t* first;
  uint32_t length;  // The length of each entry.
  uint32_t count;
};

struct Slot {
  uint32_t offset;
  uint8_t source;
};

struct Part {
  Op op;
  Text prefix;
  std::vector<Class> classes;
  uint32_t evenClasses;
  Text text;
  std::vector<Slot> slots;
  uint32_t places;
  uint64_t step;
  uint64_t divisor;
  uint32_t width;
  uint8_t fill;
  Text opening;
  Text closing;
  uint64_t radix;
  std::vector<Part> inner;

  // The remaining fields are computed from those above.
  std::vector<uint16_t> pairs;   // All pairs of the alphabet's characters.
  std::vector<Entries> entries;  // For a table, or for a short range of numbers.
  std::unique_ptr<uint8_t[]> entryTexts;
  uint32_t entryDraws;
  uint8_t lastSource;
  int64_t firstValue;
  uint64_t lastRow;  // After this row, the row number could overflow.
  Shortcut shortcut;
  uint8_t shortPrefix[kShortText];

  bool isFixed() const { return evenClasses == 1 && classes.size() == 1; }
  bool takesCards() const { return !isFixed() && op != Op::kRow; }
  uint32_t amountOf(uint32_t card) const {
    return evenClasses > 1 ? classes[0].amount + card : classes[card].amount;
  }
};

inline uint32_t digitCount(uint64_t value) {
  uint32_t count = 1;
  for (uint64_t power = 10; power <= value && count < kMostDigits; power *= 10) ++count;
  return count;
}

// Reads and validates the parts. It throws if writing them could overrun a buffer.
std::vector<Part> readParts(const Format& format);
uint64_t longestOf(const std::vector<Part>& parts);

}  // namespace fastfill::rows
