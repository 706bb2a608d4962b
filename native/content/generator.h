// This folder generates the bytes of every content, as the renderers in src/catalog do in
// JavaScript. Those explain each format, and docs/internals/formats.md defines its bytes.
//
// This file is the interface. TypeScript prepares a format, such as {kind: "pattern", bytes: "ab"}.
// makeGenerator turns it into a Generator, whose render(body, 1, out, 3) then writes "bab".
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "key_stream.h"

namespace fastfill {

using Bytes = std::vector<uint8_t>;

constexpr int64_t kLargestSize = (int64_t{1} << 53) - 1;

// A view of bytes that this code does not own.
struct ByteView {
  const uint8_t* data;
  size_t size;
};

// Gives access to the fields of a format. Each call throws if the field has a wrong type or range.
class Format {
 public:
  virtual ~Format() = default;
  virtual uint64_t integer(const char* name, int64_t least = 0,
                           int64_t most = kLargestSize) const = 0;
  // The view is valid only while the generator is being constructed.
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

// What distinguishes two bodies of the same format: the seed's key stream, and the size.
struct Body {
  const KeyStream& keys;
  uint64_t size;
};

// Generates a body as a pure function of the offset. Many threads may call it at the same time.
class Generator {
 public:
  virtual ~Generator() = default;
  // Writes `length` bytes from `offset` on. The range must lie within the body.
  virtual void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const = 0;
  // The length after which the bytes repeat, or 0 if they do not repeat or depend on the key.
  virtual uint64_t period() const { return 0; }
};

// Throws std::invalid_argument if the format is one that could not be rendered safely.
std::unique_ptr<Generator> makeGenerator(const std::string& kind, const Format& format);

inline void require(bool condition, const char* expectation) {
  if (!condition) throw std::invalid_argument(expectation);
}

// Fixed bytes that interrupt a body. `at` is their offset in the whole content.
struct Insert {
  uint64_t at;
  Bytes bytes;
};

// A content of exactly `size` bytes: a fixed head, a generated body and a fixed tail.
struct Content {
  std::shared_ptr<const Generator> generator;
  uint64_t size;
  Bytes head = {};
  Bytes tail = {};
  uint64_t skip = 0;  // The body leaves out this many of the generator's first bytes.
  std::vector<Insert> inserts = {};

  uint64_t bodyEnd() const { return size - tail.size(); }
  void render(const KeyStream& keys, uint64_t offset, uint8_t* out, size_t length) const;
};

}  // namespace fastfill
