#pragma once

#include <algorithm>
#include <cstring>

#include "generator.h"

namespace fastfill {

// Content that can only be made a whole block at a time.
class BlockGenerator : public Generator {
 public:
  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const final {
    if (length == 0) return;
    const std::unique_ptr<uint8_t[]> scratch(new uint8_t[scratchBytes()]);
    uint64_t block = blockAt(body, offset);
    auto skip = static_cast<size_t>(offset - startOf(block));
    for (; length > 0; ++block, skip = 0) {
      const size_t piece = std::min(length, renderBlock(body, block, scratch.get()) - skip);
      std::memcpy(out, scratch.get() + skip, piece);
      out += piece;
      length -= piece;
    }
  }

 private:
  virtual uint64_t blockAt(const Body& body, uint64_t offset) const = 0;
  virtual uint64_t startOf(uint64_t block) const = 0;
  // The room that renderBlock needs, which may exceed the block's length.
  virtual size_t scratchBytes() const = 0;
  // Returns the block's length.
  virtual size_t renderBlock(const Body& body, uint64_t block, uint8_t* scratch) const = 0;
};

}  // namespace fastfill
