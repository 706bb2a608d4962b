#include "alphabet.h"
#include "block_generator.h"
#include "draws.h"

namespace fastfill {
namespace {

constexpr size_t kDrawsPerBlock = 4096;
constexpr size_t kMostGroups = 4096;
constexpr size_t kLongestGroup = 12;
constexpr size_t kFewestShuffled = 16384;
constexpr size_t kMove = 16;  // copies are rounded up to this, so buffers have as much to spare

// Every block holds the same number of characters and bytes, before line ends go in.
class RandomText final : public BlockGenerator {
 public:
  explicit RandomText(const AlphabetFormat& format)
      : symbols_(symbolsOf(format)), width_(format.width), eol_(format.eol) {
    const size_t first = symbols_[0].length;
    if (std::all_of(symbols_.begin(), symbols_.end(),
                    [&](const Symbol& symbol) { return symbol.length == first; })) {
      symbolBytes_ = first;
      tabulateGroups();
    } else {
      const size_t copies = (kFewestShuffled + symbols_.size() - 1) / symbols_.size();
      blockCharacters_ = copies * symbols_.size();
      blockBytes_ = copies * format.alphabet.size();
    }
  }

 private:
  // One draw picks a group of several characters.
  void tabulateGroups() {
    const size_t base = symbols_.size();
    size_t characters = 1;
    groupCount_ = base;
    for (; characters < kLongestGroup && groupCount_ * base <= kMostGroups; ++characters) {
      groupCount_ *= base;
    }
    groupBytes_ = characters * symbolBytes_;
    groups_.resize(groupCount_ * groupBytes_ + kMove);
    for (size_t group = 0; group < groupCount_; ++group) {
      for (size_t place = characters, rest = group; place-- > 0; rest /= base) {
        std::memcpy(&groups_[group * groupBytes_ + place * symbolBytes_],
                    symbols_[rest % base].bytes.data(), symbolBytes_);
      }
    }
    blockCharacters_ = kDrawsPerBlock * characters;
    blockBytes_ = kDrawsPerBlock * groupBytes_;
  }

  uint64_t startOf(uint64_t block) const override {
    const uint64_t lineEnds = width_ == 0 ? 0 : block * blockCharacters_ / width_;
    return block * blockBytes_ + lineEnds * eol_.size();
  }

  uint64_t blockAt(const Body&, uint64_t offset) const override {
    uint64_t low = 0;
    for (uint64_t high = offset / blockBytes_; low < high;) {
      const uint64_t middle = high - (high - low) / 2;
      if (startOf(middle) <= offset) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  size_t longestBlock() const { return blockBytes_ + blockCharacters_ * eol_.size(); }
  size_t scratchBytes() const override { return longestBlock() + blockBytes_ + kMove; }

  size_t renderBlock(const Body& body, uint64_t block, uint8_t* scratch) const override {
    uint8_t* text = width_ == 0 ? scratch : scratch + longestBlock();
    if (symbolBytes_ != 0) {
      drawGroups(body, block, text);
    } else {
      shuffleSymbols(body, block, text);
    }
    return width_ == 0 ? blockBytes_ : breakLines(block, text, scratch);
  }

  void drawGroups(const Body& body, uint64_t block, uint8_t* out) const {
    uint32_t draws[kDrawsPerBlock];
    body.keys.read(block, 0, reinterpret_cast<uint8_t*>(draws), sizeof draws);
    const uint8_t* groups = groups_.data();
    const auto count = static_cast<uint32_t>(groupCount_);
    const size_t bytes = groupBytes_;
    for (const uint32_t draw : draws) {
      const uint8_t* group = groups + pick(draw, count) * bytes;
      std::memcpy(out, group, kMove);
      if (bytes > kMove) std::memcpy(out, group, bytes);
      out += bytes;
    }
  }

  // Characters of unequal length are shuffled (Fisher-Yates), not drawn, which keeps the block's
  // length fixed.
  void shuffleSymbols(const Body& body, uint64_t block, uint8_t* out) const {
    std::vector<uint32_t> draws(blockCharacters_);
    body.keys.read(block, 0, reinterpret_cast<uint8_t*>(draws.data()), draws.size() * 4);
    std::vector<uint32_t> order(blockCharacters_);
    for (size_t i = 0; i < order.size(); ++i) {
      order[i] = i < symbols_.size() ? static_cast<uint32_t>(i) : order[i - symbols_.size()];
    }
    for (size_t i = 0; i < order.size(); ++i) {
      std::swap(order[i], order[i + pick(draws[i], static_cast<uint32_t>(order.size() - i))]);
      const Symbol& symbol = symbols_[order[i]];
      std::memcpy(out, symbol.bytes.data(), 4);
      out += symbol.length;
    }
  }

  size_t breakLines(uint64_t block, const uint8_t* text, uint8_t* out) const {
    uint8_t* next = out;
    uint64_t room = width_ - block * blockCharacters_ % width_;
    for (size_t left = blockCharacters_; left > 0; room = width_) {
      const auto characters = static_cast<size_t>(std::min<uint64_t>(room, left));
      size_t bytes = characters * symbolBytes_;
      if (symbolBytes_ == 0) {
        for (size_t i = 0; i < characters; ++i) bytes += utf8Length(text[bytes]);
      }
      std::memcpy(next, text, bytes);
      next += bytes;
      text += bytes;
      left -= characters;
      if (characters == room) {
        for (const uint8_t byte : eol_) *next++ = byte;
      }
    }
    return static_cast<size_t>(next - out);
  }

  std::vector<Symbol> symbols_;
  uint64_t width_;
  Bytes eol_;
  size_t symbolBytes_ = 0;  // 0 when the characters differ in length
  size_t blockCharacters_ = 0;
  size_t blockBytes_ = 0;
  Bytes groups_;
  size_t groupCount_ = 0;
  size_t groupBytes_ = 0;
};

}  // namespace

std::unique_ptr<Generator> makeRandomText(const Format& format) {
  return withWholeLastCharacter(std::make_unique<RandomText>(AlphabetFormat(format)));
}

}  // namespace fastfill
