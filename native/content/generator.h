// docs/formats.md defines the bytes. The formats mirror src/content/format.ts, which explains
// their fields.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "key_stream.h"

namespace fastfill {

using Bytes = std::vector<uint8_t>;

// Content before the offset `end` repeats every `period` bytes, whatever the key.
struct Repetition {
  uint64_t period;
  uint64_t end;
};

// Content as a pure function of key and offset. Safe to call from many threads at once.
class Generator {
 public:
  virtual ~Generator() = default;
  // The range must lie within the size that the generator was made for.
  virtual void render(const KeyStream& keys, uint64_t offset, uint8_t* out,
                      size_t length) const = 0;
  virtual std::optional<Repetition> repetition() const { return std::nullopt; }
};

struct PatternFormat {
  Bytes bytes;
  Bytes ending;
};

struct RandomFormat {
  uint64_t randomBytesPerBlock;
  uint64_t duplicatesPer10000;
};

struct AlphabetFormat {
  Bytes alphabet;
  uint64_t width;
  Bytes eol;
};

struct RecordsFormat {
  Bytes words;
  std::vector<uint32_t> wordStarts;
  uint64_t maxNumber;
  std::vector<uint64_t> textsByWordCount;
  uint64_t stride;
  std::vector<uint32_t> closers;
  Bytes closingDigits;
  Bytes closability;
  uint64_t blockSize;
  Bytes eol;
};

// Each throws std::invalid_argument for a format that it could not render safely.
std::unique_ptr<Generator> makePattern(PatternFormat format, uint64_t size);
std::unique_ptr<Generator> makeRandom(RandomFormat format);
std::unique_ptr<Generator> makeRandomText(const AlphabetFormat& format, uint64_t size);
std::unique_ptr<Generator> makeSequence(const AlphabetFormat& format, uint64_t size);
std::unique_ptr<Generator> makeRecords(RecordsFormat format, uint64_t size);

inline void require(bool condition, const char* expectation) {
  if (!condition) throw std::invalid_argument(expectation);
}

}  // namespace fastfill
