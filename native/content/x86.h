// Detects which x86-64 instructions the processor and the operating system support. The build
// targets the baseline, and FASTFILL_TARGET enables more for one function at a time.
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
  // The features are read only once, because each CPUID instruction is slow in a virtual machine.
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

  bool avx512Vbmi() const { return avx512() && has(extended_.ecx, kAvx512Vbmi); }

 private:
  // The numbers of the feature bits in CPUID's leaf 1, and in its leaf 7.
  static constexpr int kPclmul = 1, kSsse3 = 9, kAes = 25, kOsXsave = 27;
  static constexpr int kAvx512Vbmi = 1, kAvx2 = 5, kVaes = 9, kAvx512F = 16, kAvx512Bw = 30;
  // The bits in XCR0 that say which registers the operating system saves when it switches threads.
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
