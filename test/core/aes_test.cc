#include <doctest.h>

#include <cstdio>

#include "content/generator.h"

namespace fastfill::test {
namespace {

constexpr Key kKey = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

std::string blockInHex(const Bytes& bytes, size_t block) {
  char text[33];
  for (size_t i = 0; i < 16; ++i) std::snprintf(text + 2 * i, 3, "%02x", bytes[block * 16 + i]);
  return text;
}

// From openssl enc -aes-128-ctr -K 000102…0f -iv 000000000000000500000000fffffff0
TEST_CASE("every kernel gives OpenSSL's bytes, where the counter passes 32 bits") {
  for (const AesKernel& kernel : aesKernels().passed) {
    MESSAGE("kernel ", std::string(kernel.name));
    Bytes bytes(4096);
    KeyStream(kKey, kernel).read(5, uint64_t{0xfffffff0} * 16, bytes.data(), bytes.size());
    CHECK(blockInHex(bytes, 0) == "af87829751473ea07dac12d39cdaefb8");
    CHECK(blockInHex(bytes, 16) == "3d7a25618f9734bd7158284736986e7e");
    CHECK(blockInHex(bytes, 255) == "828cff650499c6f9e6ab61b578bbc106");
  }
}

TEST_CASE("the self-test passes every real kernel, and rejects one wrong bit") {
  CHECK(aesKernels().failed.empty());
  const auto encrypt = [](const RoundKeys& keys, uint64_t high, uint64_t low, uint8_t* out,
                          size_t batches) {
    kernelNamed("portable").encrypt(keys, high, low, out, batches);
    out[batches * AesKernel::kBatchBytes - 1] ^= 1;
  };
  const auto tested = selfTest<AesKernel>({{"wrong", encrypt}, kernelNamed("portable")});
  CHECK(tested.failed == std::vector<std::string>{"wrong"});
  CHECK(tested.passed.size() == 1);
}

TEST_CASE("every kernel gives any slice of the portable kernel's stream") {
  Bytes whole(4096);
  KeyStream(kKey, kernelNamed("portable")).read(0, 0, whole.data(), whole.size());
  for (const AesKernel& kernel : aesKernels().passed) {
    for (const size_t offset : {0u, 1u, 15u, 16u, 511u, 513u}) {
      for (const size_t length : {1u, 16u, 511u, 512u, 513u, 3000u}) {
        Bytes slice(length);
        KeyStream(kKey, kernel).read(0, offset, slice.data(), length);
        CHECK(slice == Bytes(&whole[offset], &whole[offset + length]));
      }
    }
  }
}

}  // namespace
}  // namespace fastfill::test
