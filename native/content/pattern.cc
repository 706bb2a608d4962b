#include <algorithm>
#include <cstring>

#include "generator.h"

namespace fastfill {
namespace {

class Pattern final : public Generator {
 public:
  explicit Pattern(Bytes bytes) : bytes_(std::move(bytes)) {
    require(!bytes_.empty(), "a pattern needs at least one byte");
  }

  void render(const Body&, uint64_t offset, uint8_t* out, size_t length) const override {
    const auto phase = static_cast<size_t>(offset % bytes_.size());
    const size_t head = std::min(length, bytes_.size() - phase);
    std::memcpy(out, bytes_.data() + phase, head);
    std::memcpy(out + head, bytes_.data(), std::min(length - head, phase));

    // The pattern is repeated by copying what is already there. The copied run doubles each time,
    // but only while it fits into the processor's cache.
    size_t run = bytes_.size();
    for (size_t filled = run; filled < length;) {
      std::memcpy(out + filled, out, std::min(run, length - filled));
      filled += run;
      if (run < kCachedRun) run = filled;
    }
  }

  uint64_t period() const override { return bytes_.size(); }

 private:
  static constexpr size_t kCachedRun = 16 << 10;

  Bytes bytes_;
};

}  // namespace

std::unique_ptr<Generator> makePattern(const Format& format) {
  return std::make_unique<Pattern>(format.bytes("bytes"));
}

}  // namespace fastfill
