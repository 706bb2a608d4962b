#include "aes.h"

#if defined(__aarch64__)

#include <arm_neon.h>

#include "../platform/platform.h"

namespace fastfill {
namespace {

// This many blocks are encrypted at once, which hides the latency of an AES round.
constexpr size_t kWays = 8;

__attribute__((target("+crypto"))) void encrypt(const RoundKeys& keys, uint64_t high, uint64_t low,
                                                uint8_t* out, size_t batches) {
  uint8x16_t roundKeys[11];
  for (int round = 0; round < 11; ++round) roundKeys[round] = vld1q_u8(keys[round].data());
  for (size_t left = batches * AesKernel::kBatchBlocks / kWays; left > 0; --left) {
    uint8x16_t blocks[kWays];
    for (uint8x16_t& block : blocks) {
      block = vrev64q_u8(vcombine_u8(vcreate_u8(high), vcreate_u8(low++)));
    }
    for (int round = 0; round < 9; ++round) {
      for (uint8x16_t& block : blocks) block = vaesmcq_u8(vaeseq_u8(block, roundKeys[round]));
    }
    for (uint8x16_t& block : blocks) {
      vst1q_u8(out, veorq_u8(vaeseq_u8(block, roundKeys[9]), roundKeys[10]));
      out += 16;
    }
  }
}

}  // namespace

std::vector<AesKernel> armKernels() {
  if (!platform::hasArmAes()) return {};
  return {{"armv8", encrypt}};
}

}  // namespace fastfill

#else

std::vector<fastfill::AesKernel> fastfill::armKernels() { return {}; }

#endif
