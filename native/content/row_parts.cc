#include "row_parts.h"

#include <algorithm>
#include <map>

#include "row_speller.h"

namespace fastfill::rows {
namespace {

constexpr int64_t kLongestRow = 1 << 20;
constexpr uint32_t kSmallDigits = 6;
constexpr size_t kLargestAlphabet = 64;
constexpr uint8_t kMaskAlphabets = 4;
constexpr uint64_t kMostSpelledNumbers = 256;
constexpr int64_t kLargestRadix = 1 << 27;
// The limit for all prepared entries together. Each field has its own copy, so a thousand fields
// would otherwise multiply the memory of a large list.
constexpr uint64_t kMostSpelledBytes = 32 << 20;

// The state that the parts of one format share while they are being read.
class Reading {
 public:
  Text text(const Format& format, const char* name) {
    const ByteView given = format.view(name);
    require(given.size < kPlaces, "a shorter text");
    std::weak_ptr<const Bytes>& known = texts_[{given.data, given.size}];
    std::shared_ptr<const Bytes> owner = known.lock();
    if (!owner) {
      Bytes copy(given.size + kSlack);
      std::copy_n(given.data, given.size, copy.begin());
      owner = std::make_shared<const Bytes>(std::move(copy));
      known = owner;
    }
    return {owner->data(), static_cast<uint32_t>(given.size), owner};
  }

  // Reserves memory for prepared entries. Returns false if that would pass the limit.
  bool takeRoomForSpelling(uint64_t bytes) {
    if (spelledBytes_ + bytes > kMostSpelledBytes) return false;
    spelledBytes_ += bytes;
    return true;
  }

 private:
  std::map<std::pair<const uint8_t*, size_t>, std::weak_ptr<const Bytes>> texts_;
  uint64_t spelledBytes_ = 0;
};

// Returns the written length of a number, including its sign, decimal point and padding.
uint32_t lengthOfNumber(const Part& part, uint32_t digits, bool negative) {
  return std::max(part.width, digits + negative + (part.places > 0));
}

bool isSoundNumber(const Part& part, const Class& own) {
  if (own.count - 1 > (kLargestNumber - own.low) / part.step) return false;
  const uint64_t high = own.low + (own.count - 1) * part.step;
  return digitCount(high) <= own.digits &&
         own.amount == lengthOfNumber(part, own.digits, own.negative);
}

bool isSoundUniqueNumber(const Part& part, const Class& own) {
  const int64_t first = part.firstValue;
  for (const int64_t value : {first, first + static_cast<int64_t>(own.count) - 1}) {
    const auto magnitude = static_cast<uint64_t>(std::abs(value));
    if (magnitude > kLargestNumber) return false;
    if (own.amount != lengthOfNumber(part, digitCount(magnitude), value < 0)) return false;
  }
  // If both ends have the same sign and length, all values between do. Across zero, only padding
  // ensures that.
  const bool crossesZero = own.negative && own.count > own.low;
  return part.places == 0 && (!crossesZero || own.amount == part.width);
}

bool isSoundStencil(const Part& part, const Class& own, uint8_t sources) {
  const auto isSound = [&](const Slot& slot) {
    return slot.offset < own.amount && slot.source < sources;
  };
  return own.amount == part.text.length &&
         std::all_of(part.slots.begin(), part.slots.end(), isSound);
}

bool isSoundTime(const Part& part, const Class& own) {
  if (!part.slots.empty()) return isSoundStencil(part, own, Spelling::kEnd);
  return own.amount == kDateLength || own.amount == kSecondsLength ||
         own.amount == kMillisecondsLength;
}

bool isSoundShuffle(const Part& part, const Class& own) {
  return part.isFixed() && own.count / part.radix <= part.radix && part.radix <= own.count;
}

// A row number either is always present, or has the two classes "missing" and "present".
bool isSoundRow(const Part& part, const Class& own) {
  const bool isLast = &own == &part.classes.back();
  const bool isOptional = part.classes.size() == 2 && own.amount == (isLast ? 1U : 0U);
  return part.places == 0 && (isOptional || (part.classes.size() == 1 && own.amount <= 1));
}

bool isSound(const Part& part, const Class& own) {
  switch (part.op) {
    case Op::kLiteral:
      return own.amount == 0;
    case Op::kRow:
      return isSoundRow(part, own);
    case Op::kClock:
    case Op::kTime:
      return part.isFixed() && isSoundTime(part, own);
    case Op::kTable:
      return own.count < kPlaces && own.low + own.count * own.amount <= part.text.length;
    case Op::kNumber:
      return isSoundNumber(part, own);
    case Op::kCharacters:
      return part.classes.size() == 1 && part.text.length > 0 &&
             part.text.length <= kLargestAlphabet;
    case Op::kUuid:
      return own.amount == kUuidLength;
    case Op::kRepeat:
      return !part.inner.empty() && (part.text.length == 0 || own.amount + part.evenClasses <= 2);
    case Op::kUniqueNumber:
      return isSoundShuffle(part, own) && isSoundUniqueNumber(part, own);
    case Op::kUniqueMask:
      return isSoundShuffle(part, own) && isSoundStencil(part, own, kMaskAlphabets);
  }
  return false;
}

void readClasses(const Format& format, Part& part) {
  const auto boundaries = format.words("boundaries");
  const auto amounts = format.words("amounts");
  const auto lows = format.integers("lows", -kLargestSize);
  const auto counts = format.integers("counts", 1);
  require(amounts.size() == boundaries.size() + 1 && lows.size() == amounts.size() &&
              counts.size() == amounts.size() &&
              std::is_sorted(boundaries.begin(), boundaries.end()),
          "a cut, an amount and a range for each class");
  for (size_t i = 0; i < amounts.size(); ++i) {
    Class own = {};
    own.end = i < boundaries.size() ? boundaries[i] : kPlaces;
    own.low = static_cast<uint64_t>(std::abs(lows[i]));
    own.negative = lows[i] < 0;
    own.count = static_cast<uint64_t>(counts[i]);
    own.amount = amounts[i];
    own.digits = std::max(part.places + 1, digitCount(own.low));
    part.classes.push_back(own);
  }
  part.firstValue = lows[0];
  require(part.evenClasses == 1 || part.classes.size() == 1, "classes of one sort");
  for (const Class& each : part.classes) {
    require(each.amount <= kLongestRow && isSound(part, each), "a class that suits its part");
  }
}

void readSlots(const Format& format, Part& part) {
  const auto offsets = format.words("slots");
  const Bytes sources = format.bytes("sources");
  require(offsets.size() == sources.size(), "a source for each slot");
  for (size_t i = 0; i < offsets.size(); ++i) {
    part.slots.push_back({offsets[i], sources[i]});
    part.lastSource = std::max(part.lastSource, sources[i]);
  }
}

std::vector<uint16_t> pairsOf(const Text& alphabet) {
  std::vector<uint16_t> pairs;
  for (uint32_t first = 0; first < alphabet.length; ++first) {
    for (uint32_t second = 0; second < alphabet.length; ++second) {
      pairs.push_back(static_cast<uint16_t>(alphabet.bytes[first] | alphabet.bytes[second] << 8));
    }
  }
  return pairs;
}

bool isPlainNumber(const Part& part) {
  if (part.op == Op::kRow) {
    const bool hasMarks = part.opening.length > 0 || part.closing.length > 0;
    return part.classes[0].amount == 1 && part.width == 0 && part.divisor == 1 && !hasMarks;
  }
  const auto isSmall = [](const Class& own) {
    return !own.negative && own.digits <= kSmallDigits && own.amount <= sizeof(uint64_t);
  };
  const bool hasSpaces = part.width > 0 && part.fill != '0';
  return part.step == 1 && !hasSpaces &&
         std::all_of(part.classes.begin(), part.classes.end(), isSmall);
}

bool hasFewNumbers(const Part& part) {
  uint64_t count = 0;
  for (const Class& own : part.classes) count += std::min(own.count, kPlaces);
  return part.op == Op::kNumber && count <= kMostSpelledNumbers;
}

uint64_t largestAmountOf(const Part& part) {
  uint64_t most = 0;
  for (const Class& each : part.classes) {
    most = std::max<uint64_t>(most, each.amount + part.evenClasses - 1);
  }
  return most;
}

Shortcut shortcutOf(const Part& part) {
  if (part.prefix.length > kShortText) return Shortcut::kNone;
  if (part.op == Op::kTable || hasFewNumbers(part)) {
    const bool isShort = part.prefix.length + largestAmountOf(part) <= kShortText;
    return isShort ? Shortcut::kShortEntry : Shortcut::kLongEntry;
  }
  const Class& first = part.classes[0];
  const bool isIso = part.slots.empty();
  switch (part.op) {
    case Op::kLiteral:
      return Shortcut::kLiteral;
    case Op::kRow:
      return isPlainNumber(part) ? Shortcut::kRowNumber : Shortcut::kNone;
    case Op::kNumber:
      return isPlainNumber(part) ? Shortcut::kSmallNumber : Shortcut::kNone;
    case Op::kTime: {
      const bool isDate = isIso && first.amount == kDateLength;
      const bool takesOneDraw = part.step == 1 && first.count <= kMostForOneDraw;
      return isDate && takesOneDraw ? Shortcut::kDate : Shortcut::kNone;
    }
    case Op::kClock:
      return isIso && first.amount != kDateLength ? Shortcut::kClock : Shortcut::kNone;
    case Op::kUuid:
      return part.isFixed() ? Shortcut::kUuid : Shortcut::kNone;
    default:
      return Shortcut::kNone;
  }
}

uint8_t* spellValue(const Part& part, const Class& own, uint64_t index, uint8_t* out) {
  if (part.op == Op::kTable) {
    return copyText(&part.text.bytes[own.low + index * own.amount], own.amount, out);
  }
  const uint64_t value = own.low + index * part.step;
  return Speller::shared().number(value, own.negative, own.digits, part, out);
}

// Prepares the text of every value, each after a copy of the prefix, so that one store writes both.
void spellEntries(Part& part, Reading& reading) {
  const uint32_t prefixLength = part.prefix.length;
  part.entryDraws = part.op == Op::kTable ? 1 : 2;
  size_t size = 0;
  for (const Class& own : part.classes) size += own.count * (prefixLength + own.amount);
  if (!reading.takeRoomForSpelling(size)) {
    part.shortcut = Shortcut::kNone;
    return;
  }
  part.entryTexts = std::make_unique<uint8_t[]>(size + 2 * kSlack);
  uint8_t* out = part.entryTexts.get();
  for (const Class& own : part.classes) {
    part.entries.push_back({out, prefixLength + own.amount, static_cast<uint32_t>(own.count)});
    for (uint64_t i = 0; i < own.count; ++i) {
      out = copyText(part.prefix.bytes, prefixLength, out);
      out = spellValue(part, own, i, out);
    }
  }
  part.text = {};  // The original list is freed, since the entries now hold it.
}

Part readPart(const Format& format, int depth, Reading& reading) {
  require(depth <= kDeepest, "repeats that nest no deeper");
  Part part = {};
  part.op = static_cast<Op>(format.integer("op", 0, static_cast<int64_t>(Op::kUniqueMask)));
  part.prefix = reading.text(format, "prefix");
  part.text = reading.text(format, "text");
  part.opening = reading.text(format, "opening");
  part.closing = reading.text(format, "closing");
  const bool mayHaveEvenClasses = part.op == Op::kCharacters || part.op == Op::kRepeat;
  part.evenClasses = static_cast<uint32_t>(
      format.integer("evenClasses", 1, mayHaveEvenClasses ? kLongestRow + 1 : 1));
  part.places = static_cast<uint32_t>(format.integer("places", 0, kMostDigits - 1));
  part.step = format.integer("step", 1);
  part.divisor = format.integer("divisor", 1);
  part.width = static_cast<uint32_t>(format.integer("width", 0, kSlack));
  part.fill = static_cast<uint8_t>(format.integer("fill", 0, UINT8_MAX));
  part.radix = format.integer("radix", 1, kLargestRadix);
  readSlots(format, part);
  require(depth == 0 || part.op != Op::kRow, "a row's number stands in no repeat");
  if (part.op == Op::kRepeat) {
    for (const auto& each : format.list("inner"))
      part.inner.push_back(readPart(*each, depth + 1, reading));
  }
  readClasses(format, part);
  part.lastRow = 2 * kLargestNumber / part.step + 1;
  if (part.op == Op::kCharacters) part.pairs = pairsOf(part.text);
  part.shortcut = shortcutOf(part);
  std::memcpy(part.shortPrefix, part.prefix.bytes, kShortText);
  if (part.shortcut == Shortcut::kShortEntry || part.shortcut == Shortcut::kLongEntry) {
    spellEntries(part, reading);
  }
  return part;
}

uint64_t longestValueOf(const Part& part) {
  uint64_t most = largestAmountOf(part);
  if (part.op == Op::kRepeat) {
    most *= std::max<uint64_t>(1, longestOf(part.inner));
  } else if (part.op == Op::kRow) {
    most = uint64_t{part.opening.length} + std::max(kMostDigits, part.width) + part.closing.length;
  } else {
    return most;
  }
  return std::max<uint64_t>(most, part.text.length);
}

}  // namespace

std::vector<Part> readParts(const Format& format) {
  std::vector<Part> parts;
  Reading reading;
  for (const auto& each : format.list("parts")) parts.push_back(readPart(*each, 0, reading));
  const auto hasPrefix = [](const Part& part) { return part.prefix.length > 0; };
  require(std::any_of(parts.begin(), parts.end(), hasPrefix), "a row that is never empty");
  return parts;
}

uint64_t longestOf(const std::vector<Part>& parts) {
  uint64_t sum = 0;
  for (const Part& part : parts) {
    sum += part.prefix.length + longestValueOf(part);
    require(sum <= 2 * kLongestRow, "a shorter row");
  }
  return sum;
}

}  // namespace fastfill::rows
