#pragma once

#include "key_stream.h"

namespace fastfill {

RoundKeys expandKey(const Key& key);
AesKernel portableKernel();

// Each returns its kernels, the fastest first. It returns none if this processor cannot run them.
std::vector<AesKernel> x86Kernels();
std::vector<AesKernel> armKernels();

}  // namespace fastfill
