// Spells one record from its number and its places in the word list.
#pragma once

#include <algorithm>

#include "decimal.h"
#include "generator.h"

namespace fastfill {

constexpr size_t kMostWords = 4;
constexpr size_t kLongestWord = 1 + 256;  // a space first; a capital may be a byte longer
constexpr size_t kLongestLine = 16 + 1 + kMostWords * kLongestWord + 2;

struct RecordsFormat {
  Bytes words;
  std::vector<uint32_t> wordStarts;
  uint64_t maxNumber;
  std::vector<int64_t> textsByWordCount;
  uint64_t stride;
  std::vector<uint32_t> closers;
  Bytes closingDigits;
  Bytes closability;
  uint64_t blockSize;
  Bytes eol;
};

struct Text {
  uint32_t wordCount;
  std::array<uint32_t, kMostWords> words;  // those past wordCount are valid but unused
};

// For any list.
class LineWriter {
 public:
  explicit LineWriter(const RecordsFormat& format)
      : format_(format), listLength_(static_cast<uint32_t>(format.wordStarts.size() / 2)) {}

  uint32_t listLength() const { return listLength_; }

  uint8_t* write(uint64_t number, const Text& text, uint8_t* out) const {
    out = writeDecimal(number, out);
    *out++ = '.';
    for (size_t i = 0; i < text.wordCount; ++i) {
      const uint32_t* start = startOf(text, i);
      out = std::copy_n(&format_.words[start[0]], start[1] - start[0], out);
    }
    for (const uint8_t byte : format_.eol) *out++ = byte;
    return out;
  }

  size_t lengthWithoutNumber(const Text& text) const {
    size_t length = 1 + format_.eol.size();
    for (size_t i = 0; i < text.wordCount; ++i) length += startOf(text, i)[1] - startOf(text, i)[0];
    return length;
  }

 private:
  const uint32_t* startOf(const Text& text, size_t place) const {
    return &format_.wordStarts[text.words[place] + (place == 0 ? 0 : listLength_)];
  }

  const RecordsFormat& format_;
  uint32_t listLength_;
};

// For a list whose words each fit a slot of `kSlot` bytes: fixed-size moves, and no branch on a
// length or a count, which would be mispredicted.
template <size_t kSlot>
class SlottedLines {
 public:
  // No line touches more bytes than this.
  static constexpr size_t kReach = 16 + kMostWords * kSlot + 2;

  static std::optional<SlottedLines> of(const RecordsFormat& format) {
    const std::vector<uint32_t>& starts = format.wordStarts;
    if (starts.size() > kLargestTable / kSlot) return std::nullopt;
    SlottedLines lines;
    lines.eol_ = {format.eol.front(), format.eol.back()};
    lines.eolBytes_ = format.eol.size();
    lines.slots_.resize(starts.size() - 1);
    for (size_t entry = 0; entry < lines.slots_.size(); ++entry) {
      const size_t dot = entry < lines.slots_.size() / 2 ? 1 : 0;
      const size_t length = starts[entry + 1] - starts[entry];
      if (dot + length >= kSlot) return std::nullopt;
      Slot& slot = lines.slots_[entry];
      slot.text[0] = '.';
      std::memcpy(slot.text + dot, &format.words[starts[entry]], length);
      slot.length = static_cast<uint8_t>(dot + length);
    }
    return lines;
  }

  uint8_t* write(const uint64_t* numbers, const Text* texts, size_t count, uint8_t* out) const {
    // Copies, since the compiler must assume that writing bytes changes any member.
    const Slot* const capitals = slots_.data();
    const Slot* const plain = capitals + slots_.size() / 2;
    const auto eol = eol_;
    const size_t eolBytes = eolBytes_;
    for (size_t line = 0; line < count; ++line) {
      const Text& text = texts[line];
      out = writeDecimal(numbers[line], out);
      uint8_t* ends[kMostWords];
      for (size_t i = 0; i < kMostWords; ++i) {
        const Slot& slot = (i == 0 ? capitals : plain)[text.words[i]];
        const size_t length = slot.length;
        std::memcpy(out, &slot, kSlot);
        ends[i] = out += length;
      }
      out = ends[text.wordCount - 1];
      std::memcpy(out, eol.data(), 2);
      out += eolBytes;
    }
    return out;
  }

 private:
  static constexpr size_t kLargestTable = 16 << 20;

  struct alignas(16) Slot {
    uint8_t text[kSlot - 1];
    uint8_t length;
  };

  std::vector<Slot> slots_;  // as the list's entries, with a dot before each capital
  std::array<uint8_t, 2> eol_ = {};
  size_t eolBytes_ = 0;
};

}  // namespace fastfill
