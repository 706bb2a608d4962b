// docs/formats.md defines the bytes. A content's folder in src/catalog explains its format.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "key_stream.h"

namespace fastfill {

using Bytes = std::vector<uint8_t>;

constexpr int64_t kLargestSize = (int64_t{1} << 53) - 1;

// Bytes that belong to someone else.
struct ByteView {
  const uint8_t* data;
  size_t size;
};

// The fields of a format, wherever they come from. Each call throws for a wrong type or range.
class Format {
 public:
  virtual ~Format() = default;
  virtual uint64_t integer(const char* name, int64_t least = 0,
                           int64_t most = kLargestSize) const = 0;
  // Valid only while the generator is being made.
  virtual ByteView view(const char* name) const = 0;
  virtual std::vector<uint32_t> words(const char* name) const = 0;
  virtual std::vector<int64_t> integers(const char* name, int64_t least = 0,
                                        int64_t most = kLargestSize) const = 0;
  virtual std::vector<std::unique_ptr<Format>> list(const char* name) const = 0;

  Bytes bytes(const char* name) const {
    const ByteView given = view(name);
    return {given.data, given.data + given.size};
  }
};

// What tells one body in a format from another.
struct Body {
  const KeyStream& keys;
  uint64_t size;
};

// A body as a pure function of the offset. Safe to call from many threads at once.
class Generator {
 public:
  virtual ~Generator() = default;
  // The range must lie within the body.
  virtual void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const = 0;
  // Not 0 if the bytes repeat, whatever the key.
  virtual uint64_t period() const { return 0; }
};

// Throws std::invalid_argument for a format that it could not render safely.
std::unique_ptr<Generator> makeGenerator(const std::string& kind, const Format& format);

inline void require(bool condition, const char* expectation) {
  if (!condition) throw std::invalid_argument(expectation);
}

// Bytes that stand between those of a body. `at` is their offset in the whole.
struct Insert {
  uint64_t at;
  Bytes bytes;
};

// `size` bytes in all: the head, a body, and the tail.
struct Content {
  std::shared_ptr<const Generator> generator;
  uint64_t size;
  Bytes head = {};
  Bytes tail = {};
  uint64_t skip = 0;  // the body starts so far into the generator's bytes
  std::vector<Insert> inserts = {};

  uint64_t bodyEnd() const { return size - tail.size(); }
  void render(const KeyStream& keys, uint64_t offset, uint8_t* out, size_t length) const;
};

}  // namespace fastfill
