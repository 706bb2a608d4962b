#include "content/text_kernel.h"

#include <doctest.h>

#include <random>
#include <string>

namespace fastfill::test {
namespace {

constexpr size_t kDraws = TextKernel::kDraws;

// Includes the lowest and the highest draw of as many groups as there is room for.
std::vector<uint32_t> drawsFor(uint64_t groups, int round) {
  std::mt19937 random(7);
  std::vector<uint32_t> draws(kDraws);
  for (uint64_t i = 0; i < kDraws; ++i) {
    const uint64_t group = i % groups + (round == 1 ? 1 : 0);
    const uint64_t lowest = ((group << 32) + groups - 1) / groups;
    draws[i] = static_cast<uint32_t>(round == 2 ? random() : lowest - (round == 1 ? 1 : 0));
  }
  return draws;
}

TEST_CASE("every text kernel agrees with plain division, for every group of every base") {
  CHECK(textKernels().failed.empty());
  for (const TextKernel& kernel : textKernels().passed) {
    MESSAGE("text by ", std::string(kernel.name));
    std::string alphabet;
    for (size_t base = 1; base <= TextTables::kLargestAlphabet; ++base) {
      alphabet += static_cast<char>(127 - base);
      size_t perDraw = 1, groups = base;
      for (; perDraw < 12 && groups * base <= 4096; ++perDraw) groups *= base;
      for (int round = 0; round < 3; ++round) {
        std::vector<uint32_t> draws = drawsFor(groups, round);
        std::vector<uint8_t> expected(kDraws * perDraw);
        for (size_t i = 0; i < kDraws; ++i) {
          uint64_t rest = uint64_t{draws[i]} * groups >> 32;
          for (size_t place = perDraw; place-- > 0; rest /= base) {
            expected[i * perDraw + place] = static_cast<uint8_t>(alphabet[rest % base]);
          }
        }
        std::vector<uint8_t> text(expected.size() + TextTables::kSlack);
        kernel.write(TextTables(alphabet, perDraw), draws.data(), text.data());
        text.resize(expected.size());
        CAPTURE(base);
        CHECK(text == expected);
      }
    }
  }
}

TEST_CASE("the self-test rejects a text kernel that writes nothing") {
  const auto write = [](const TextTables&, uint32_t*, uint8_t*) {};
  CHECK(selfTest<TextKernel>({{"wrong", write}}).passed.empty());
}

}  // namespace
}  // namespace fastfill::test
