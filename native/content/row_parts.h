// The parts of a row. src/catalog/rows/generate/parts.ts explains each field.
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

// The usual values have a quicker way than their Op's, if their prefix is short.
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

// Texts are copied in whole pieces of up to this length, so they and the output have it to spare.
constexpr size_t kSlack = 32;
constexpr size_t kShortText = 16;  // one instruction copies it
constexpr uint64_t kPlaces = uint64_t{1} << 32;
constexpr uint64_t kLargestNumber = uint64_t{1} << 53;
constexpr uint32_t kMostDigits = 16;
constexpr uint32_t kCharactersADraw = 4;
constexpr uint32_t kUuidLength = 36;
constexpr int kDeepest = 3;  // of repeats

// The lengths of a time in ISO 8601, by its last place.
constexpr uint32_t kDateLength = 10;
constexpr uint32_t kSecondsLength = 20;
constexpr uint32_t kMillisecondsLength = 24;

// Offsets in a time's full spelling, which src/catalog/rows/generate/stencil.ts shows.
enum Spelling {
  kMonth = 24,
  kWeekday = 27,
  kDayTens = 30,
  kSerial = 31,
  kFraction = 38,
  kEnd = 48
};

struct Text {
  const uint8_t* bytes;  // and kSlack more
  uint32_t length;
  std::shared_ptr<const Bytes> owner;  // Fields that use one list share its text.
};

// Values of one length.
struct Class {
  uint64_t end;  // of its places
  uint64_t low;  // without its sign
  uint64_t count;
  uint32_t amount;
  uint32_t digits;  // of a number, without padding
  bool negative;
};

// A class whose values are ready spelled, each after its prefix.
struct Entries {
  const uint8_t* chosenBy(uint32_t draw) const {
    return first + size_t{pick(draw, count)} * length;
  }

  const uint8_t* first;
  uint32_t length;  // of one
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

  // Worked out from those above.
  std::vector<uint16_t> pairs;   // of an alphabet's characters
  std::vector<Entries> entries;  // of a table, or of a few numbers
  std::unique_ptr<uint8_t[]> entryTexts;
  uint32_t entryDraws;
  uint8_t lastSource;
  int64_t firstValue;
  uint64_t lastRow;  // past it, a row's number could overflow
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

// Throws for parts that could not be written safely.
std::vector<Part> readParts(const Format& format);
uint64_t longestOf(const std::vector<Part>& parts);

}  // namespace fastfill::rows
