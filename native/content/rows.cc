// An endless run of rows, made a block at a time.
#include "row_writer.h"

namespace fastfill {
namespace {

using namespace rows;

constexpr int64_t kLongestRow = 1 << 20;
constexpr uint64_t kSaltSubstream = 0, kFirstBlockSubstream = 3;

bool isSound(const Part& part, const Class& own) {
  const uint64_t digits = uint64_t{own.amount} - own.negative - (part.scale > 0);
  switch (part.op) {
    case Op::kLiteral:
      return own.amount == 0;
    case Op::kRow:
      return own.amount <= 1 &&
             (part.classes.size() == 1 ||
              (part.classes.size() == 2 && own.amount == (&own != &part.classes[0])));
    case Op::kClock:
    case Op::kTime:
      return part.isFixed() && (own.amount == 10 || own.amount == 20 || own.amount == 24);
    case Op::kTable:
      return own.count < kPlaces && own.low + own.count * own.amount <= part.textLength;
    case Op::kNumber:
      return digits > part.scale && digits <= 16 &&
             own.low + own.count <= (digits <= 8 ? kNineDigits : uint64_t{1} << 53);
    case Op::kCharacters:
      return part.classes.size() == 1 && part.textLength > 0 && part.textLength <= 64;
    case Op::kUuid:
      return own.amount == 36;
    case Op::kRepeat:
      return !part.inner.empty() && (part.textLength == 0 || own.amount + part.evenClasses <= 2);
  }
  return false;
}

std::vector<Part> readParts(const Format& format, const char* name, int depth);

Part readPart(const Format& format, int depth) {
  Part part = {};
  part.op = static_cast<Op>(format.integer("op", 0, static_cast<int64_t>(Op::kRepeat)));
  part.prefix = format.bytes("prefix");
  part.text = format.bytes("text");
  part.prefixLength = static_cast<uint32_t>(part.prefix.size());
  part.textLength = static_cast<uint32_t>(part.text.size());
  part.prefix.resize(part.prefix.size() + 2 * kSlack);
  part.text.resize(part.text.size() + 2 * kSlack);
  const bool mayHaveEvenClasses = part.op == Op::kCharacters || part.op == Op::kRepeat;
  part.evenClasses = static_cast<uint32_t>(
      format.integer("evenClasses", 1, mayHaveEvenClasses ? kLongestRow + 1 : 1));
  part.scale = format.integer("scale");
  require(depth == 0 || part.op != Op::kRow, "a row's number stands in no repeat");
  if (part.op == Op::kRepeat) part.inner = readParts(format, "inner", depth + 1);

  const auto boundaries = format.words("boundaries"), amounts = format.words("amounts");
  const auto lows = format.integers("lows", -kLargestSize), counts = format.integers("counts", 1);
  require(amounts.size() == boundaries.size() + 1 && lows.size() == amounts.size() &&
              counts.size() == amounts.size() &&
              std::is_sorted(boundaries.begin(), boundaries.end()),
          "a cut, an amount and a range for each class");
  for (size_t i = 0; i < amounts.size(); ++i) {
    part.classes.push_back({i < boundaries.size() ? boundaries[i] : kPlaces,
                            static_cast<uint64_t>(std::abs(lows[i])),
                            static_cast<uint64_t>(counts[i]), amounts[i], lows[i] < 0});
  }
  for (const Class& each : part.classes)
    require(each.amount <= kLongestRow && isSound(part, each), "a class that suits its part");
  for (size_t i = 0; part.op == Op::kCharacters && i < part.textLength * part.textLength; ++i) {
    part.pairs.push_back(static_cast<uint16_t>(part.text[i / part.textLength] |
                                               part.text[i % part.textLength] << 8));
  }
  return part;
}

std::vector<Part> readParts(const Format& format, const char* name, int depth) {
  require(depth <= RowWriter::kDeepest, "repeats that nest no deeper");
  std::vector<Part> parts;
  for (const auto& each : format.list(name)) parts.push_back(readPart(*each, depth));
  require(std::any_of(parts.begin(), parts.end(),
                      [&](const Part& part) { return depth > 0 || part.prefixLength > 0; }),
          "a row that is never empty");
  return parts;
}

uint64_t longestOf(const std::vector<Part>& parts) {
  uint64_t sum = 0;
  for (const Part& part : parts) {
    uint64_t most = 0;
    for (const Class& each : part.classes)
      most = std::max<uint64_t>(most, each.amount + part.evenClasses - 1);
    if (part.op == Op::kRow) most = 16;
    if (part.op == Op::kRepeat) most *= std::max<uint64_t>(1, longestOf(part.inner));
    const bool mayLack = part.op == Op::kRow || part.op == Op::kRepeat;
    sum += part.prefixLength + std::max<uint64_t>(most, mayLack ? part.textLength : 0);
    require(sum <= 2 * kLongestRow, "a shorter row");
  }
  return sum;
}

size_t countOf(const std::vector<Part>& parts) {
  size_t count = parts.size();
  for (const Part& part : parts) count += countOf(part.inner);
  return count;
}

class Rows final : public Generator {
 public:
  explicit Rows(const Format& format)
      : parts_(readParts(format, "parts", 0)),
        blockRows_(format.integer("blockRows", 1, 256)),
        longestBlock_(longestOf(parts_) * blockRows_) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    std::vector<uint32_t> draws;
    std::vector<Deck> decks = decksFor(body.keys, draws);
    std::unique_ptr<uint8_t[]> scratch;
    uint64_t block = blockAt(decks, offset);
    auto skip = static_cast<size_t>(offset - startOf(decks, block));
    for (; length > 0; ++block, skip = 0) {
      const uint64_t first = block * blockRows_;
      uint64_t needed = 0;
      for (Deck& deck : decks) needed += deck.deal(first, first + blockRows_);
      readDraws(body.keys, kFirstBlockSubstream + block, needed, draws);

      const bool inPlace = skip == 0 && length >= longestBlock_ + 2 * kSlack;
      if (!inPlace && !scratch) scratch.reset(new uint8_t[longestBlock_ + 2 * kSlack]);
      uint8_t* const start = inPlace ? out : scratch.get();
      const auto wanted = static_cast<size_t>(std::min<uint64_t>(skip + length, longestBlock_));
      const uint8_t* end =
          writer().write(decks, first, blockRows_, {start, draws.data()}, start + wanted);
      const size_t piece = std::min(length, static_cast<size_t>(end - start) - skip);
      if (!inPlace) std::memcpy(out, start + skip, piece);
      out += piece;
      length -= piece;
    }
  }

 private:
  static const RowWriter& writer() {
    static const RowWriter shared;
    return shared;
  }

  static void readDraws(const KeyStream& keys, uint64_t substream, uint64_t count,
                        std::vector<uint32_t>& draws) {
    const size_t batch = AesKernel::kBatchBytes / 4;
    const size_t rounded = (static_cast<size_t>(count) / batch + 1) * batch;
    if (draws.size() < rounded) draws.resize(rounded);
    keys.read(substream, 0, reinterpret_cast<uint8_t*>(draws.data()), rounded * 4);
  }

  std::vector<Deck> decksFor(const KeyStream& keys, std::vector<uint32_t>& draws) const {
    readDraws(keys, kSaltSubstream, 2 * countOf(parts_), draws);
    const uint32_t* salts = draws.data();
    std::vector<Deck> decks;
    decks.reserve(parts_.size());
    for (const Part& part : parts_) decks.emplace_back(part, salts);
    return decks;
  }

  uint64_t startOf(const std::vector<Deck>& decks, uint64_t block) const {
    return Deck::bytesOf(decks, block * blockRows_);
  }

  // Blocks are alike, so scaling a guess comes close, and a short search ends it.
  uint64_t blockAt(const std::vector<Deck>& decks, uint64_t offset) const {
    const auto reaches = [&](uint64_t block) { return startOf(decks, block) <= offset; };
    uint64_t low = offset / longestBlock_, step = 1;
    for (int i = 0; i < 2 && low > 0; ++i) {
      const double scale = static_cast<double>(offset) / static_cast<double>(startOf(decks, low));
      low = static_cast<uint64_t>(static_cast<double>(low) * scale);
    }
    for (; !reaches(low); step *= 2) low -= std::min(low, step);
    for (; reaches(low + step); step *= 2) low += step;
    while ((step /= 2) > 0) low += reaches(low + step) ? step : 0;
    return low;
  }

  std::vector<Part> parts_;
  uint64_t blockRows_;
  uint64_t longestBlock_;
};

}  // namespace

std::unique_ptr<Generator> makeRows(const Format& format) { return std::make_unique<Rows>(format); }

}  // namespace fastfill
