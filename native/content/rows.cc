// Generates an endless sequence of rows, one block at a time. src/catalog/rows/index.ts has a
// worked example.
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

class Rows final : public Generator {
 public:
  explicit Rows(const Format& format)
      : parts_(readParts(format)),
        blockRows_(format.integer("blockRows", 1, 256)),
        longestBlock_(longestOf(parts_) * blockRows_) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    const size_t room = longestBlock_ + 2 * kSlack;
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

      const bool inPlace = skip == 0 && length >= room;
      if (!inPlace && !scratch) scratch.reset(new uint8_t[room]);
      uint8_t* const start = inPlace ? out : scratch.get();
      const auto wanted = static_cast<size_t>(std::min<uint64_t>(skip + length, longestBlock_));
      const uint8_t* end =
          RowWriter().write(decks, first, blockRows_, {start, draws.data()}, start + wanted);
      const size_t piece = std::min(length, static_cast<size_t>(end - start) - skip);
      if (!inPlace) std::memcpy(out, start + skip, piece);
      out += piece;
      length -= piece;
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

  // Finds the block that holds an offset. Blocks have similar lengths, so a scaled guess comes
  // close, and a search with doubling steps does the rest.
  uint64_t blockAt(const std::vector<Deck>& decks, uint64_t offset) const {
    const auto reaches = [&](uint64_t block) { return startOf(decks, block) <= offset; };
    uint64_t low = offset / longestBlock_;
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
  uint64_t longestBlock_;
};

}  // namespace

std::unique_ptr<Generator> makeRows(const Format& format) { return std::make_unique<Rows>(format); }

}  // namespace fastfill
