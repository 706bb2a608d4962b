#pragma once

#include <algorithm>
#include <cstring>

#include "generator.h"

namespace fastfill {

// The base class for a content that can only be generated a whole block at a time.
class BlockGenerator : public Generator {
 public:
  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const final {
    if (length == 0) return;
    const size_t room = scratchBytes();
    const std::unique_ptr<uint8_t[]> scratch(new uint8_t[room]);
    uint64_t block = blockAt(body, offset);
    auto skip = static_cast<size_t>(offset - startOf(block));
    for (; length > 0; ++block, skip = 0) {
      // A block goes straight to the output if that has room. Later blocks overwrite its spare
      // bytes.
      const bool isInPlace = skip == 0 && length >= room;
      const size_t made = renderBlock(body, block, isInPlace ? out : scratch.get());
      const size_t piece = std::min(length, made - skip);
      if (!isInPlace) std::memcpy(out, scratch.get() + skip, piece);
      out += piece;
      length -= piece;
    }
  }

 private:
  virtual uint64_t blockAt(const Body& body, uint64_t offset) const = 0;
  virtual uint64_t startOf(uint64_t block) const = 0;
  // The size of the buffer that renderBlock needs, which may be more than a block's length.
  virtual size_t scratchBytes() const = 0;
  // Writes one block into `scratch`, and returns its length.
  virtual size_t renderBlock(const Body& body, uint64_t block, uint8_t* scratch) const = 0;
};

}  // namespace fastfill
