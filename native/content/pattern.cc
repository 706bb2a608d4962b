#include <algorithm>
#include <cstring>

#include "generator.h"

namespace fastfill {
namespace {

class Pattern final : public Generator {
 public:
  Pattern(PatternFormat format, uint64_t size)
      : format_(std::move(format)), endingStart_(size - format_.ending.size()) {}

  void render(const KeyStream&, uint64_t offset, uint8_t* out, size_t length) const override {
    if (length == 0) return;
    const Bytes& bytes = format_.bytes;
    const auto phase = static_cast<size_t>(offset % bytes.size());
    const size_t head = std::min(length, bytes.size() - phase);
    std::memcpy(out, bytes.data() + phase, head);
    std::memcpy(out + head, bytes.data(), std::min(length - head, phase));

    // Double the copied run only while it stays in the cache.
    size_t run = bytes.size();
    for (size_t filled = run; filled < length;) {
      std::memcpy(out + filled, out, std::min(run, length - filled));
      filled += run;
      if (run < kCachedRun) run = filled;
    }
    for (uint64_t at = std::max(offset, endingStart_); at < offset + length; ++at) {
      out[at - offset] = format_.ending[at - endingStart_];
    }
  }

  std::optional<Repetition> repetition() const override {
    return Repetition{format_.bytes.size(), endingStart_};
  }

 private:
  static constexpr size_t kCachedRun = 16 << 10;

  PatternFormat format_;
  uint64_t endingStart_;
};

}  // namespace

std::unique_ptr<Generator> makePattern(PatternFormat format, uint64_t size) {
  require(!format.bytes.empty(), "a pattern needs at least one byte");
  require(format.ending.size() <= std::min<uint64_t>(size, 16), "the ending is too long");
  return std::make_unique<Pattern>(std::move(format), size);
}

}  // namespace fastfill
