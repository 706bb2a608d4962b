#include <numeric>

#include "block_generator.h"
#include "decimal.h"
#include "draws.h"

namespace fastfill {
namespace {

constexpr size_t kMostWords = 4;
constexpr size_t kLongestWord = 1 + 256;  // a space first; a capital may be a byte longer
constexpr size_t kMove = 16;              // copies are rounded up to this
constexpr size_t kLongestLine = 16 + 1 + kMostWords * kLongestWord + 2;
constexpr size_t kCloserFields = 1 + kMostWords;
constexpr uint8_t kCannotClose = 2;

using Draws = std::array<uint32_t, 6>;  // one line's share of the key stream

struct Text {
  uint32_t wordCount;
  std::array<uint32_t, kMostWords> words;  // those past wordCount are valid but unused
};

// Plain values: the compiler must assume that writing bytes changes anything behind a pointer.
struct LineWriter {
  const FourDigitTable* digits;
  const uint8_t* words;
  const uint32_t* starts;
  uint32_t listLength;
  std::array<uint8_t, 2> eol;
  size_t eolBytes;

  // Copies all four words and keeps as many as the text has, since a branch would be mispredicted.
  uint8_t* write(uint64_t number, const Text& text, uint8_t* out) const {
    out = digits->write(number, out);
    *out++ = '.';
    uint8_t* ends[kMostWords];
    for (size_t i = 0; i < kMostWords; ++i) {
      const uint32_t* start = startOf(text, i);
      const size_t length = start[1] - start[0];
      const uint8_t* word = words + start[0];
      std::memcpy(out, word, kMove);
      if (length > kMove) std::memcpy(out, word, length);
      ends[i] = out += length;
    }
    out = ends[text.wordCount - 1];
    std::memcpy(out, eol.data(), 2);
    return out + eolBytes;
  }

  size_t lengthWithoutNumber(const Text& text) const {
    size_t length = 1 + eolBytes;
    for (size_t i = 0; i < text.wordCount; ++i) length += startOf(text, i)[1] - startOf(text, i)[0];
    return length;
  }

  const uint32_t* startOf(const Text& text, size_t place) const {
    return starts + text.words[place] + (place == 0 ? 0 : listLength);
  }
};

class Records final : public BlockGenerator {
 public:
  Records(RecordsFormat format, uint64_t size)
      : format_(std::move(format)),
        size_(size),
        lastBlock_(std::max<uint64_t>(size / format_.blockSize, 1) - 1),
        distinct_(std::accumulate(format_.textsByWordCount.begin(), format_.textsByWordCount.end(),
                                  uint64_t{0})) {
    format_.words.resize(format_.words.size() + kMove);
    writer_ = {&digits_,
               format_.words.data(),
               format_.wordStarts.data(),
               static_cast<uint32_t>(format_.wordStarts.size() / 2),
               {format_.eol.front(), format_.eol.back()},
               format_.eol.size()};
  }

 private:
  uint64_t blockAt(uint64_t offset) const override {
    return std::min(offset / format_.blockSize, lastBlock_);
  }
  uint64_t startOf(uint64_t block) const override { return block * format_.blockSize; }
  size_t scratchBytes() const override { return format_.closability.size() + kLongestLine + kMove; }

  size_t renderBlock(const KeyStream& keys, uint64_t block, uint8_t* scratch) const override {
    const auto length =
        static_cast<size_t>(block == lastBlock_ ? size_ - startOf(block) : format_.blockSize);
    if (distinct_ == 0) {
      const uint32_t count = writer_.listLength;
      writeLines(keys, block, scratch, length, [count](const Draws& draws) {
        return Text{1 + (draws[1] >> 30),
                    {pick(draws[2], count), pick(draws[3], count), pick(draws[4], count),
                     pick(draws[5], count)}};
      });
    } else {
      writeLines(keys, block, scratch, length, [this](const Draws& draws) {
        return numberedText(pickWide(draws[2], draws[3], static_cast<double>(distinct_)));
      });
    }
    return length;
  }

  template <typename DrawText>
  void writeLines(const KeyStream& keys, uint64_t block, uint8_t* out, size_t rest,
                  DrawText drawText) const {
    const LineWriter writer = writer_;
    const uint8_t* closability = format_.closability.data();
    const auto maxNumber = static_cast<double>(format_.maxNumber);
    Draws batch[64];
    for (uint64_t drawn = 0;; drawn += sizeof batch) {
      keys.read(block, drawn, reinterpret_cast<uint8_t*>(batch), sizeof batch);
      for (const Draws& draws : batch) {
        const uint64_t number = 1 + pickWide(draws[0], draws[1], maxNumber);
        auto length = static_cast<size_t>(writer.write(number, drawText(draws), out) - out);
        if (!fits(closability, length, rest)) length = writeCloser(draws, rest, out);
        out += length;
        rest -= length;
        if (rest == 0) return;
      }
    }
  }

  // A line fits if what it leaves of the block is no harder to fill with whole lines.
  static bool fits(const uint8_t* closability, size_t length, size_t rest) {
    return length <= rest && closability[rest - length] <= closability[rest];
  }

  size_t writeCloser(const Draws& draws, size_t rest, uint8_t* out) const {
    const auto count = static_cast<uint32_t>(format_.closers.size() / kCloserFields);
    const uint32_t first = pick(draws[5], count);
    for (const uint8_t digits : format_.closingDigits) {
      for (uint32_t step = 0; step < count; ++step) {
        const uint32_t* fields = &format_.closers[(first + step) % count * kCloserFields];
        const Text text = {fields[0], {fields[1], fields[2], fields[3], fields[4]}};
        const size_t length = digits + writer_.lengthWithoutNumber(text);
        if (!fits(format_.closability.data(), length, rest)) continue;
        writer_.write(numberOfLength(digits, draws), text, out);
        return length;
      }
    }
    throw std::invalid_argument("no line can close this block of records");
  }

  uint64_t numberOfLength(int digits, const Draws& draws) const {
    uint64_t lowest = 1;
    while (--digits > 0) lowest *= 10;
    const uint64_t highest = std::clamp(format_.maxNumber, lowest, lowest * 10 - 1);
    return lowest + pickWide(draws[0], draws[1], static_cast<double>(highest - lowest + 1));
  }

  // Different numbers give different texts.
  Text numberedText(uint64_t rank) const {
    Text text = {1, {}};
    while (rank >= format_.textsByWordCount[text.wordCount - 1]) {
      rank -= format_.textsByWordCount[text.wordCount++ - 1];
    }
    const uint32_t count = writer_.listLength;
    uint32_t salt = mix(text.wordCount);
    for (uint32_t i = 0; i < text.wordCount; ++i, rank /= count) {
      text.words[i] = static_cast<uint32_t>((rank % count * format_.stride + salt) % count);
      salt = mix(salt + text.words[i] + 1);
    }
    return text;
  }

  RecordsFormat format_;
  uint64_t size_;
  uint64_t lastBlock_;
  uint64_t distinct_;  // 0 when texts are drawn freely
  FourDigitTable digits_;
  LineWriter writer_ = {};
};

void validate(const RecordsFormat& format) {
  constexpr uint64_t kExact = uint64_t{1} << 53;
  const std::vector<uint32_t>& starts = format.wordStarts;
  require(starts.size() >= 3 && starts.size() % 2 == 1 && starts.back() <= format.words.size(),
          "wordStarts does not match words");
  for (size_t i = 1; i < starts.size(); ++i) {
    require(starts[i] > starts[i - 1] && starts[i] - starts[i - 1] <= kLongestWord, "a bad word");
  }
  require(!format.closers.empty() && format.closers.size() % kCloserFields == 0, "bad closers");
  for (size_t i = 0; i < format.closers.size(); ++i) {
    const uint32_t field = format.closers[i];
    require(i % kCloserFields == 0 ? field >= 1 && field <= kMostWords : field < starts.size() / 2,
            "a bad closer");
  }
  for (const uint8_t digits : format.closingDigits) require(digits >= 1 && digits <= 16, "digits");
  require(format.textsByWordCount.size() == kMostWords, "textsByWordCount has four entries");
  require(format.maxNumber >= 1 && format.maxNumber < kExact, "maxNumber is out of range");
  require(format.eol.size() == 1 || format.eol.size() == 2, "a line end has one or two bytes");
  require(format.blockSize >= 1 && format.blockSize * 2 <= format.closability.size() &&
              format.closability[format.blockSize] < kCannotClose,
          "closability does not match blockSize");
}

}  // namespace

std::unique_ptr<Generator> makeRecords(RecordsFormat format, uint64_t size) {
  validate(format);
  return std::make_unique<Records>(std::move(format), size);
}

}  // namespace fastfill
