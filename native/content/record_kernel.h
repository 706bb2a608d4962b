// Vector code for the usual lines of --records: those with numbers of up to eight digits, and
// without --distinct. It does all of a line's arithmetic for four lines at once, and leaves only
// the copying.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace fastfill {

constexpr size_t kBatchLines = 64;
constexpr size_t kMostWords = 4;

using LineDraws = std::array<uint32_t, 6>;

// A batch of lines that only need to be copied together.
struct PreparedLines {
  uint64_t
      numberTexts[kBatchLines];  // The digits of each line's number, the first in the lowest byte.
  uint64_t numberLengths[kBatchLines];
  // The offset in bytes of each word's slot. The words that a line lacks get 0, an empty slot.
  uint32_t slotOffsets[kBatchLines][kMostWords];
};

// After the empty slot, the table has a slot for each capitalised word, and then for each plain
// one.
struct SlotTable {
  uint32_t listLength;
  uint32_t slotBytes;
};

using RecordKernel = void (*)(const LineDraws* draws, uint32_t maxNumber, SlotTable table,
                              PreparedLines& lines);

// Returns null if there is no kernel for this processor.
RecordKernel recordKernel();

}  // namespace fastfill
