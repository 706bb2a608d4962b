#include <algorithm>
#include <cstring>

#include "draws.h"
#include "generator.h"

namespace fastfill {
namespace {

constexpr size_t kBlock = 4096;

struct RandomFormat {
  uint64_t randomBytesPerBlock;
  uint64_t duplicatesPer10000;
};

class Random final : public Generator {
 public:
  explicit Random(RandomFormat format) : format_(format) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    const auto randomBytes = static_cast<size_t>(format_.randomBytesPerBlock);
    if (randomBytes == kBlock && format_.duplicatesPer10000 == 0) {
      return body.keys.read(0, offset, out, length);
    }
    while (length > 0) {
      const size_t within = offset % kBlock;
      const size_t piece = std::min(length, kBlock - within);
      const size_t random = std::min(piece, randomBytes - std::min(within, randomBytes));
      body.keys.read(0, sourceOf(offset / kBlock) * kBlock + within, out, random);
      std::memset(out + random, 0, piece - random);
      offset += piece;
      out += piece;
      length -= piece;
    }
  }

 private:
  uint64_t duplicatesBefore(uint64_t block) const {
    return block * format_.duplicatesPer10000 / 10000;
  }

  // Returns the block of the key stream that a block of the content shows. A duplicate shows an
  // earlier one.
  uint64_t sourceOf(uint64_t block) const {
    const uint64_t duplicates = duplicatesBefore(block);
    const uint64_t originals = block - duplicates;
    if (duplicatesBefore(block + 1) == duplicates) return originals;
    const double fraction = mix(static_cast<uint32_t>(block)) * 0x1p-32;
    return static_cast<uint64_t>(fraction * static_cast<double>(originals));
  }

  RandomFormat format_;
};

}  // namespace

std::unique_ptr<Generator> makeRandom(const Format& format) {
  return std::make_unique<Random>(RandomFormat{format.integer("randomBytesPerBlock", 0, kBlock),
                                               format.integer("duplicatesPer10000", 0, 10000)});
}

}  // namespace fastfill
