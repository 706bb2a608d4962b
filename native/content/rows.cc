// An endless run of rows, made a block at a time. src/content/rows/index.ts has a worked example.
#include "row_writer.h"

namespace fastfill {
namespace {

using namespace rows;

constexpr uint64_t kSaltSubstream = 0;
constexpr uint64_t kFirstBlockSubstream = 3;

size_t countOf(const std::vector<Part>& parts) {
  size_t count = parts.size();
  for (const Part& part : parts) count += countOf(part.inner);
  return count;
}

// The range that is asked for, which takes what it needs of each row.
struct Output {
  void add(const uint8_t* row, size_t length) {
    if (skip == 0 && length + kSlack <= room) {
      out = copyText(row, length, out);
      room -= length;
      return;
    }
    const size_t skipped = std::min(skip, length);
    const size_t taken = std::min(length - skipped, room);
    out = std::copy_n(row + skipped, taken, out);
    skip -= skipped;
    room -= taken;
  }

  uint8_t* out;
  size_t room;
  size_t skip;
};

class Rows final : public Generator {
 public:
  explicit Rows(const Format& format)
      : parts_(readParts(format)),
        blockRows_(format.integer("blockRows", 1, 256)),
        longestRow_(longestOf(parts_)) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    std::vector<uint32_t> draws;
    std::vector<Deck> decks = decksFor(body.keys, draws);
    const size_t rowsAtOnce = std::min<size_t>(blockRows_, RowWriter::kMostRows);
    RowWriter writer(decks, longestRow_, rowsAtOnce);
    uint64_t block = blockAt(decks, offset);
    Output output = {out, length, static_cast<size_t>(offset - startOf(decks, block))};
    for (; output.room > 0; ++block) {
      const uint64_t first = block * blockRows_;
      uint64_t needed = 0;
      for (Deck& deck : decks) needed += deck.deal(first, first + blockRows_);
      readDraws(body.keys, kFirstBlockSubstream + block, needed, draws);

      const uint32_t* nextDraws = draws.data();
      for (size_t done = 0; done < blockRows_ && output.room > 0; done += rowsAtOnce) {
        const size_t count = std::min<size_t>(rowsAtOnce, blockRows_ - done);
        nextDraws = writer.write(first + done, count, nextDraws);
        for (size_t row = 0; row < count; ++row) output.add(writer.line(row), writer.lengthOf(row));
      }
    }
  }

 private:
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
    uint64_t low = offset / (longestRow_ * blockRows_);
    uint64_t step = 1;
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
  uint64_t longestRow_;
};

}  // namespace

std::unique_ptr<Generator> makeRows(const Format& format) { return std::make_unique<Rows>(format); }

}  // namespace fastfill
