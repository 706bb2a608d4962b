#pragma once

#include "key_stream.h"

namespace fastfill {

RoundKeys expandKey(const Key& key);
AesKernel portableKernel();

// Fastest first; empty on another architecture, or without the instructions.
std::vector<AesKernel> x86Kernels();
std::vector<AesKernel> armKernels();

}  // namespace fastfill
