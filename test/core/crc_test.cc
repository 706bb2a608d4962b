#include "content/crc.h"

#include <doctest.h>

#include <random>
#include <string>

namespace fastfill::test {
namespace {

uint32_t bitByBit(uint32_t state, const uint8_t* data, size_t length) {
  for (size_t bit = 0; bit < 8 * length; ++bit) {
    state = (state >> 1) ^ ((state ^ data[bit / 8] >> bit % 8) & 1 ? 0xedb88320 : 0);
  }
  return state;
}

TEST_CASE("CRC-32 has its standard check value") {
  CHECK(crc32(reinterpret_cast<const uint8_t*>("123456789"), 9) == 0xcbf43926);
}

TEST_CASE("the self-test passes every real CRC kernel, and rejects one that drops a byte") {
  CHECK(crcKernels().failed.empty());
  const auto advance = [](uint32_t state, const uint8_t* data, size_t length) {
    return bitByBit(state, data, length - 1);
  };
  CHECK(selfTest<CrcKernel>({{"wrong", advance}}).passed.empty());
}

TEST_CASE("every CRC kernel agrees with a plain loop, at any length and alignment") {
  std::mt19937 random(7);
  std::vector<uint8_t> bytes(1200);
  for (uint8_t& byte : bytes) byte = static_cast<uint8_t>(random());
  for (const CrcKernel& kernel : crcKernels().passed) {
    MESSAGE("CRC by ", std::string(kernel.name));
    for (size_t length = 0; length < 1100; ++length) {
      const auto state = static_cast<uint32_t>(random());
      const uint8_t* data = &bytes[random() % 64];
      CHECK(kernel.advance(state, data, length) == bitByBit(state, data, length));
    }
  }
}

}  // namespace
}  // namespace fastfill::test
