// Each kernel must give a known answer before it is used. Compilers have miscompiled vector code
// before, and --check would not notice, because it would use the same wrong kernel.
#pragma once

#include <string>
#include <vector>

namespace fastfill {

template <typename Kernel>
struct TestedKernels {
  std::vector<Kernel> passed;  // The fastest comes first.
  std::vector<std::string> failed;
};

template <typename Kernel>
TestedKernels<Kernel> selfTest(const std::vector<Kernel>& candidates) {
  TestedKernels<Kernel> tested;
  for (const Kernel& kernel : candidates) {
    if (kernel.givesKnownAnswer()) {
      tested.passed.push_back(kernel);
    } else {
      tested.failed.push_back(kernel.name);
    }
  }
  return tested;
}

}  // namespace fastfill
