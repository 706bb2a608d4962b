#include <optional>

#include "alphabet.h"
#include "block_generator.h"
#include "draws.h"
#include "text_kernel.h"

namespace fastfill {
namespace {

constexpr size_t kDrawsPerBlock = TextKernel::kDraws;
constexpr size_t kMostGroups = 4096;
constexpr size_t kLongestGroup = 12;
constexpr size_t kFewestShuffled = 16384;
// Copies are rounded up to this many bytes, so buffers need that much spare room.
constexpr size_t kMove = 32;
constexpr size_t kLongestInMoves = 256;

// A short copy in moves of a fixed size is faster than memcpy. It may overrun both ends by kMove.
inline void copyInMoves(const uint8_t* from, size_t length, uint8_t* to) {
  std::memcpy(to, from, kMove);
  if (length > kLongestInMoves) {
    std::memcpy(to, from, length);
    return;
  }
  for (size_t at = kMove; at < length; at += kMove) std::memcpy(to + at, from + at, kMove);
}

size_t bytesOfCharacters(const uint8_t* text, size_t count) {
  size_t bytes = 0;
  for (; count > 0; --count) bytes += utf8Length(text[bytes]);
  return bytes;
}

// Generates --random-text. All blocks have the same number of characters and bytes, apart from line
// ends.
class RandomText final : public BlockGenerator {
 public:
  explicit RandomText(const AlphabetFormat& format)
      : symbols_(symbolsOf(format)), width_(format.width), eol_(format.eol) {
    const size_t first = symbols_[0].length;
    if (std::all_of(symbols_.begin(), symbols_.end(),
                    [&](const Symbol& symbol) { return symbol.length == first; })) {
      symbolBytes_ = first;
      prepareGroups(format.alphabet);
    } else {
      const size_t copies = (kFewestShuffled + symbols_.size() - 1) / symbols_.size();
      blockCharacters_ = copies * symbols_.size();
      blockBytes_ = copies * format.alphabet.size();
    }
  }

 private:
  // One draw picks a whole group of characters.
  void prepareGroups(const Bytes& alphabet) {
    const size_t base = symbols_.size();
    size_t characters = 1;
    groupCount_ = base;
    for (; characters < kLongestGroup && groupCount_ * base <= kMostGroups; ++characters) {
      groupCount_ *= base;
    }
    groupBytes_ = characters * symbolBytes_;
    blockCharacters_ = kDrawsPerBlock * characters;
    blockBytes_ = kDrawsPerBlock * groupBytes_;
    const bool suitsKernel = symbolBytes_ == 1 && base <= TextTables::kLargestAlphabet;
    if (suitsKernel && !textKernels().passed.empty()) {
      tables_.emplace(std::string(alphabet.begin(), alphabet.end()), characters);
      kernel_ = textKernels().passed.front();
    } else {
      tabulateGroups(characters);
    }
  }

  void tabulateGroups(size_t characters) {
    const size_t base = symbols_.size();
    groups_.resize(groupCount_ * groupBytes_ + kMove);
    for (size_t group = 0; group < groupCount_; ++group) {
      for (size_t place = characters, rest = group; place-- > 0; rest /= base) {
        std::memcpy(&groups_[group * groupBytes_ + place * symbolBytes_],
                    symbols_[rest % base].bytes.data(), symbolBytes_);
      }
    }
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

  // With line ends, the plain text is generated after the room for the finished block.
  size_t textOffset() const {
    return width_ == 0 ? 0 : blockBytes_ + (blockCharacters_ / width_ + 1) * eol_.size() + kMove;
  }

  size_t scratchBytes() const override {
    return textOffset() + blockBytes_ + kMove + TextTables::kSlack;
  }

  size_t renderBlock(const Body& body, uint64_t block, uint8_t* scratch) const override {
    uint8_t* text = scratch + textOffset();
    if (symbolBytes_ != 0) {
      drawGroups(body, block, text);
    } else {
      shuffleSymbols(body, block, text);
    }
    return width_ == 0 ? blockBytes_ : breakLines(block, text, scratch);
  }

  void drawGroups(const Body& body, uint64_t block, uint8_t* out) const {
    alignas(64) uint32_t draws[kDrawsPerBlock];
    body.keys.read(block, 0, reinterpret_cast<uint8_t*>(draws), sizeof draws);
    if (tables_) return kernel_.write(*tables_, draws, out);
    const uint8_t* groups = groups_.data();
    const auto count = static_cast<uint32_t>(groupCount_);
    const size_t bytes = groupBytes_;
    for (const uint32_t draw : draws) {
      const uint8_t* group = groups + pick(draw, count) * bytes;
      std::memcpy(out, group, kMove / 2);
      if (bytes > kMove / 2) std::memcpy(out, group, bytes);
      out += bytes;
    }
  }

  // For characters of unequal length. A block is a Fisher-Yates shuffle of some copies of the
  // alphabet, because drawing each character would give blocks of different lengths.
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

  // Copies the text of a block with its line ends, and returns the length of the result.
  size_t breakLines(uint64_t block, const uint8_t* text, uint8_t* out) const {
    // The members are copied, because the compiler must assume that any byte store could change
    // them.
    const uint64_t width = width_;
    const size_t symbolBytes = symbolBytes_, eolBytes = eol_.size();
    const uint8_t eol[] = {eol_.front(), eol_.back()};
    uint8_t* next = out;
    const auto copyCharacters = [&](size_t count) {
      const size_t bytes = symbolBytes != 0 ? count * symbolBytes : bytesOfCharacters(text, count);
      copyInMoves(text, bytes, next);
      next += bytes;
      text += bytes;
    };
    size_t left = blockCharacters_;
    for (uint64_t room = width - block * left % width; room <= left; room = width) {
      copyCharacters(static_cast<size_t>(room));
      std::memcpy(next, eol, sizeof eol);
      next += eolBytes;
      left -= static_cast<size_t>(room);
    }
    copyCharacters(left);
    return static_cast<size_t>(next - out);
  }

  std::vector<Symbol> symbols_;
  uint64_t width_;
  Bytes eol_;
  size_t symbolBytes_ = 0;  // This is 0 if the characters differ in length.
  size_t blockCharacters_ = 0;
  size_t blockBytes_ = 0;
  std::optional<TextTables> tables_;  // Set if a vector kernel is used, instead of groups_.
  // This is a copy, because process.exit destroys the list of kernels while threads still render.
  TextKernel kernel_ = {};
  Bytes groups_;
  size_t groupCount_ = 0;
  size_t groupBytes_ = 0;
};

}  // namespace

std::unique_ptr<Generator> makeRandomText(const Format& format) {
  return withWholeLastCharacter(std::make_unique<RandomText>(AlphabetFormat(format)));
}

}  // namespace fastfill
