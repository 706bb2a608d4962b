#include "content/record_kernel.h"

#include <doctest.h>

#include <cstring>
#include <random>
#include <string>

#include "content/draws.h"

namespace fastfill::test {
namespace {

// A kernel that failed the generator's own self-test would only be left unused, so it is tested
// here by itself.
TEST_CASE("the record kernel agrees with plain arithmetic") {
  if (recordKernel() == nullptr) return;
  MESSAGE("records by a kernel");
  std::mt19937 random(7);
  for (const uint32_t maxNumber : {1u, 9u, 10u, 101u, 9999u, 10000u, 1000001u, 99999999u}) {
    for (int round = 0; round < 200; ++round) {
      LineDraws draws[kBatchLines];
      for (LineDraws& line : draws) {
        for (uint32_t& draw : line) draw = static_cast<uint32_t>(random());
      }
      draws[0].fill(0);
      draws[1].fill(UINT32_MAX);
      const SlotTable table = {static_cast<uint32_t>(1 + random() % 50000), 16};
      PreparedLines lines;
      recordKernel()(draws, maxNumber, table, lines);

      for (size_t i = 0; i < kBatchLines; ++i) {
        std::string digits(lines.numberLengths[i], ' ');
        REQUIRE(digits.size() <= sizeof lines.numberTexts[i]);
        std::memcpy(digits.data(), &lines.numberTexts[i], digits.size());
        REQUIRE(digits == std::to_string(1 + pickWide(draws[i][0], draws[i][1], maxNumber)));
        for (uint32_t word = 0; word < kMostWords; ++word) {
          const uint32_t firstSlot = word == 0 ? 1 : 1 + table.listLength;
          const uint32_t slot = firstSlot + pick(draws[i][2 + word], table.listLength);
          const bool isUsed = word <= draws[i][1] >> 30;
          REQUIRE(lines.slotOffsets[i][word] == (isUsed ? slot * table.slotBytes : 0));
        }
      }
    }
  }
}

}  // namespace
}  // namespace fastfill::test
