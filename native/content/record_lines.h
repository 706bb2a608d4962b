// Writes the lines of --records, each from its number and its indexes into the word list.
#pragma once

#include <algorithm>

#include "decimal.h"
#include "generator.h"
#include "record_kernel.h"

namespace fastfill {

// A space comes first, and a capital may be one byte longer.
constexpr size_t kLongestWord = 1 + 256;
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
  std::array<uint32_t, kMostWords> words;  // Entries past wordCount are valid indexes, but unused.
};

// Writes lines from any word list. SlottedLines is faster, but needs short words.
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

// Writes lines from a list whose words each fit into a slot of `kSlot` bytes. It copies whole
// slots, and never branches on a length or a word count, which would be mispredicted.
template <size_t kSlot>
class SlottedLines {
 public:
  // Writing one line stores at most this many bytes.
  static constexpr size_t kReach = 16 + kMostWords * kSlot + 2;

  static std::optional<SlottedLines> of(const RecordsFormat& format) {
    const std::vector<uint32_t>& starts = format.wordStarts;
    if (starts.size() > kLargestTable / kSlot) return std::nullopt;
    SlottedLines lines;
    lines.eol_ = {format.eol.front(), format.eol.back()};
    lines.eolBytes_ = format.eol.size();
    lines.slots_.resize(starts.size());
    for (size_t entry = 0; entry + 1 < starts.size(); ++entry) {
      const size_t dot = entry < lines.slots_.size() / 2 ? 1 : 0;
      const size_t length = starts[entry + 1] - starts[entry];
      if (dot + length >= kSlot) return std::nullopt;
      Slot& slot = lines.slots_[1 + entry];
      slot.text[0] = '.';
      std::memcpy(slot.text + dot, &format.words[starts[entry]], length);
      slot.length = static_cast<uint8_t>(dot + length);
    }
    return lines;
  }

  uint8_t* write(const uint64_t* numbers, const Text* texts, size_t count, uint8_t* out) const {
    // The members are copied, because the compiler must assume that any byte store could change
    // them.
    const Slot* const capitals = slots_.data() + 1;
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

  SlotTable table() const { return {static_cast<uint32_t>(slots_.size() / 2), kSlot}; }

  // Writes `count` of the lines that a kernel has prepared, from `first` on.
  uint8_t* write(const PreparedLines& lines, size_t first, size_t count, uint8_t* out) const {
    const auto* const table = reinterpret_cast<const uint8_t*>(slots_.data());
    const auto eol = eol_;
    const size_t eolBytes = eolBytes_;
    for (size_t line = first; line < first + count; ++line) {
      std::memcpy(out, &lines.numberTexts[line], sizeof lines.numberTexts[line]);
      out += lines.numberLengths[line];
      for (const uint32_t offset : lines.slotOffsets[line]) {
        const size_t length = table[offset + offsetof(Slot, length)];
        std::memcpy(out, table + offset, kSlot);
        out += length;
      }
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

  // An empty slot, and then one for each entry of the list. A capitalised word has the record's dot
  // before it.
  std::vector<Slot> slots_;
  std::array<uint8_t, 2> eol_ = {};
  size_t eolBytes_ = 0;
};

}  // namespace fastfill
