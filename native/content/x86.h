// What an x86-64 processor and its system allow. Kernels are compiled for more than the build's
// baseline, one function at a time.
#pragma once

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define FASTFILL_X86

#include <immintrin.h>

#include <cstdint>

#if defined(_MSC_VER)
#include <intrin.h>
#else
#include <cpuid.h>
#endif

#if defined(__GNUC__) || defined(__clang__)
#define FASTFILL_TARGET(features) __attribute__((target(features)))
#else
#define FASTFILL_TARGET(features)
#endif

namespace fastfill {

class X86 {
 public:
  // In a virtual machine each question is a trip to the host, so they are asked once.
  static const X86& features() {
    static const X86 found;
    return found;
  }

  bool aesni() const { return has(basic_.ecx, kAes) && has(basic_.ecx, kSsse3); }
  bool vaes() const { return aesni() && avx2() && has(extended_.ecx, kVaes); }
  bool pclmul() const { return has(basic_.ecx, kPclmul); }
  bool avx2() const { return has(extended_.ebx, kAvx2) && saves(kAvxState); }
  bool avx512() const {
    return has(extended_.ebx, kAvx512F) && has(extended_.ebx, kAvx512Bw) && saves(kAvx512State);
  }

 private:
  // Bits in CPUID's leaf 1, and in its leaf 7.
  static constexpr int kPclmul = 1, kSsse3 = 9, kAes = 25, kOsXsave = 27;
  static constexpr int kAvx2 = 5, kVaes = 9, kAvx512F = 16, kAvx512Bw = 30;
  // Bits in XCR0: the registers that the system saves when it switches threads.
  static constexpr uint64_t kAvxState = 0x6, kAvx512State = 0xe0;

  bool saves(uint64_t state) const { return (saved_ & state) == state; }

  struct Leaf {
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  };

  static bool has(unsigned flags, int bit) { return (flags >> bit & 1) != 0; }

  static Leaf cpuid(unsigned number) {
    Leaf leaf;
#if defined(_MSC_VER)
    int values[4];
    __cpuidex(values, static_cast<int>(number), 0);
    leaf = {unsigned(values[0]), unsigned(values[1]), unsigned(values[2]), unsigned(values[3])};
#else
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
#endif
    return leaf;
  }

  FASTFILL_TARGET("xsave")
  static uint64_t registersSavedBySystem() { return _xgetbv(0); }

  Leaf basic_ = cpuid(1);
  Leaf extended_ = cpuid(0).eax >= 7 ? cpuid(7) : Leaf{0, 0, 0, 0};
  uint64_t saved_ = has(basic_.ecx, kOsXsave) ? registersSavedBySystem() : 0;
};

}  // namespace fastfill

#endif
