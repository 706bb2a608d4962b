// Generates the filler of valid files. src/catalog/files/frames.ts explains the format.
#include <algorithm>

#include "crc.h"
#include "generator.h"

namespace fastfill {
namespace {

enum class Checksum { kNone, kBigEndian, kLittleEndian };

constexpr size_t kCrcBytes = 4;

class Frames final : public Generator {
 public:
  explicit Frames(const Format& format)
      : frameLength_(format.integer("frameLength", 1, 1 << 20)),
        header_(format.bytes("header")),
        lengthEnd_(format.integer("lengthEnd", 0, static_cast<int64_t>(header_.size()))),
        uncounted_(format.integer("uncounted")),
        checksum_(static_cast<Checksum>(format.integer("checksum", 0, 2))),
        checkedFrom_(format.integer("checkedFrom", 0, static_cast<int64_t>(header_.size()))) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    const uint64_t last = std::max<uint64_t>(body.size / frameLength_, 1) - 1;
    while (length > 0) {
      const uint64_t index = std::min(offset / frameLength_, last);
      const uint64_t start = index * frameLength_;
      const auto whole = static_cast<size_t>(index == last ? body.size - start : frameLength_);
      const auto skip = static_cast<size_t>(offset - start);
      const size_t piece = std::min(length, whole - skip);
      if (piece == whole) {
        renderFrame(body.keys, start, out, whole);
      } else {
        const std::unique_ptr<uint8_t[]> scratch(new uint8_t[whole]);
        renderFrame(body.keys, start, scratch.get(), whole);
        std::copy_n(&scratch[skip], piece, out);
      }
      offset += piece;
      out += piece;
      length -= piece;
    }
  }

 private:
  void renderFrame(const KeyStream& keys, uint64_t start, uint8_t* frame, size_t length) const {
    const size_t crcBytes = checksum_ == Checksum::kNone ? 0 : kCrcBytes;
    require(length >= header_.size() + crcBytes, "room for a frame");
    keys.read(0, start, frame, length);
    std::copy(header_.begin(), header_.end(), frame);
    for (uint64_t at = lengthEnd_, rest = length - uncounted_; at > 0 && rest > 0; rest >>= 8) {
      frame[--at] = static_cast<uint8_t>(rest);
    }
    if (crcBytes == 0) return;
    uint8_t* trailer = frame + length - kCrcBytes;
    const uint32_t crc = crc32(frame + checkedFrom_, length - kCrcBytes - checkedFrom_);
    for (size_t i = 0; i < kCrcBytes; ++i) trailer[i] = static_cast<uint8_t>(crc >> 8 * i);
    if (checksum_ == Checksum::kBigEndian) std::reverse(trailer, trailer + kCrcBytes);
  }

  uint64_t frameLength_;
  Bytes header_;
  uint64_t lengthEnd_;
  uint64_t uncounted_;
  Checksum checksum_;
  uint64_t checkedFrom_;
};

}  // namespace

std::unique_ptr<Generator> makeFrames(const Format& format) {
  return std::make_unique<Frames>(format);
}

}  // namespace fastfill
