#include <numeric>

#include "block_generator.h"
#include "draws.h"
#include "record_lines.h"

namespace fastfill {
namespace {

constexpr size_t kCloserFields = 1 + kMostWords;
constexpr uint8_t kCannotClose = 2;
constexpr uint64_t kMostTabulatedTexts = 1 << 17;

struct Batch {
  LineDraws draws[kBatchLines];
  uint64_t numbers[kBatchLines];
  Text texts[kBatchLines];
};

class Records final : public BlockGenerator {
 public:
  explicit Records(RecordsFormat format)
      : format_(std::move(format)),
        distinct_(std::accumulate(format_.textsByWordCount.begin(), format_.textsByWordCount.end(),
                                  uint64_t{0})),
        writer_(format_),
        narrow_(SlottedLines<16>::of(format_)),
        wide_(narrow_ ? std::nullopt : SlottedLines<32>::of(format_)),
        anyLineFitsFrom_(format_.closability.size()) {
    while (anyLineFitsFrom_ > 0 && format_.closability[anyLineFitsFrom_ - 1] == 0) {
      --anyLineFitsFrom_;
    }
    if (distinct_ <= kMostTabulatedTexts) {
      for (uint64_t rank = 0; rank < distinct_; ++rank)
        numberedTexts_.push_back(numberedText(rank));
    }
    if (distinct_ == 0 && format_.maxNumber < kNineDigits) {
      if (narrow_) kernel_ = testedKernelFor(*narrow_);
      if (wide_) kernel_ = testedKernelFor(*wide_);
    }
  }

 private:
  // Returns this processor's kernel, if it writes a trial batch exactly as the plain code does.
  template <typename Lines>
  RecordKernel testedKernelFor(const Lines& lines) const {
    const RecordKernel kernel = recordKernel();
    if (kernel == nullptr) return nullptr;
    Batch batch;
    uint32_t counter = 0;
    for (LineDraws& draws : batch.draws) {
      for (uint32_t& draw : draws) draw = mix(counter++);
    }
    choose(batch);
    PreparedLines prepared;
    kernel(batch.draws, static_cast<uint32_t>(format_.maxNumber), lines.table(), prepared);
    Bytes plain(kBatchLines * Lines::kReach), fast(plain.size());
    uint8_t* const plainEnd = lines.write(batch.numbers, batch.texts, kBatchLines, plain.data());
    uint8_t* const fastEnd = lines.write(prepared, 0, kBatchLines, fast.data());
    return std::equal(plain.data(), plainEnd, fast.data(), fastEnd) ? kernel : nullptr;
  }

  uint64_t lastBlock(const Body& body) const {
    return std::max<uint64_t>(body.size / format_.blockSize, 1) - 1;
  }
  uint64_t blockAt(const Body& body, uint64_t offset) const override {
    return std::min(offset / format_.blockSize, lastBlock(body));
  }
  uint64_t startOf(uint64_t block) const override { return block * format_.blockSize; }
  size_t scratchBytes() const override { return format_.closability.size() + kLongestLine; }

  size_t renderBlock(const Body& body, uint64_t block, uint8_t* scratch) const override {
    const auto length = static_cast<size_t>(block == lastBlock(body) ? body.size - startOf(block)
                                                                     : format_.blockSize);
    uint8_t* out = scratch;
    uint8_t* const end = scratch + length;
    Batch batch;
    for (uint64_t drawn = 0; out < end; drawn += sizeof batch.draws) {
      body.keys.read(block, drawn, reinterpret_cast<uint8_t*>(batch.draws), sizeof batch.draws);
      size_t line = 0;
      if (narrow_) line = writeWhileFarFromEnd(*narrow_, batch, out, end);
      if (wide_) line = writeWhileFarFromEnd(*wide_, batch, out, end);
      if (line < kBatchLines) choose(batch);
      for (; line < kBatchLines && out < end; ++line) {
        const auto rest = static_cast<size_t>(end - out);
        const auto written =
            static_cast<size_t>(writer_.write(batch.numbers[line], batch.texts[line], out) - out);
        out += fits(written, rest) ? written : writeCloser(batch.draws[line], rest, out);
      }
    }
    return length;
  }

  void choose(Batch& batch) const {
    const auto maxNumber = static_cast<double>(format_.maxNumber);
    const uint32_t count = writer_.listLength();
    for (size_t line = 0; line < kBatchLines; ++line) {
      batch.numbers[line] = 1 + pickWide(batch.draws[line][0], batch.draws[line][1], maxNumber);
    }
    if (distinct_ == 0) {
      for (size_t line = 0; line < kBatchLines; ++line) {
        const LineDraws& draws = batch.draws[line];
        batch.texts[line].wordCount = 1 + (draws[1] >> 30);
        pickFour(&draws[2], count, batch.texts[line].words.data());
      }
      return;
    }
    for (size_t line = 0; line < kBatchLines; ++line) {
      const LineDraws& draws = batch.draws[line];
      const uint64_t rank = pickWide(draws[2], draws[3], static_cast<double>(distinct_));
      batch.texts[line] = numberedTexts_.empty() ? numberedText(rank) : numberedTexts_[rank];
    }
  }

  // Writes lines for as long as any line is certain to fit into the block. Returns how many it
  // wrote.
  template <typename Lines>
  size_t writeWhileFarFromEnd(const Lines& lines, Batch& batch, uint8_t*& out,
                              const uint8_t* end) const {
    PreparedLines prepared;
    if (kernel_ != nullptr) {
      kernel_(batch.draws, static_cast<uint32_t>(format_.maxNumber), lines.table(), prepared);
    } else {
      choose(batch);
    }
    size_t done = 0;
    for (;;) {
      const auto rest = static_cast<size_t>(end - out);
      const size_t count =
          std::min(kBatchLines - done, (rest - std::min(rest, anyLineFitsFrom_)) / Lines::kReach);
      if (count == 0) return done;
      out = kernel_ != nullptr ? lines.write(prepared, done, count, out)
                               : lines.write(batch.numbers + done, batch.texts + done, count, out);
      done += count;
    }
  }

  // Whether a line may be written. The rest of the block must be no harder to fill after it than
  // before.
  bool fits(size_t length, size_t rest) const {
    return length <= rest && format_.closability[rest - length] <= format_.closability[rest];
  }

  size_t writeCloser(const LineDraws& draws, size_t rest, uint8_t* out) const {
    const auto count = static_cast<uint32_t>(format_.closers.size() / kCloserFields);
    const uint32_t first = pick(draws[5], count);
    for (const uint8_t digits : format_.closingDigits) {
      for (uint32_t step = 0; step < count; ++step) {
        const uint32_t* fields = &format_.closers[(first + step) % count * kCloserFields];
        const Text text = {fields[0], {fields[1], fields[2], fields[3], fields[4]}};
        const size_t length = digits + writer_.lengthWithoutNumber(text);
        if (!fits(length, rest)) continue;
        writer_.write(numberOfLength(digits, draws), text, out);
        return length;
      }
    }
    throw std::invalid_argument("no line can close this block of records");
  }

  uint64_t numberOfLength(int digits, const LineDraws& draws) const {
    uint64_t lowest = 1;
    while (--digits > 0) lowest *= 10;
    const uint64_t highest = std::clamp(format_.maxNumber, lowest, lowest * 10 - 1);
    return lowest + pickWide(draws[0], draws[1], static_cast<double>(highest - lowest + 1));
  }

  // Returns one of the --distinct texts. Different ranks give different texts.
  Text numberedText(uint64_t rank) const {
    Text text = {1, {}};
    while (rank >= static_cast<uint64_t>(format_.textsByWordCount[text.wordCount - 1])) {
      rank -= format_.textsByWordCount[text.wordCount++ - 1];
    }
    const uint32_t count = writer_.listLength();
    uint32_t salt = mix(text.wordCount);
    for (uint32_t i = 0; i < text.wordCount; ++i, rank /= count) {
      text.words[i] = static_cast<uint32_t>((rank % count * format_.stride + salt) % count);
      salt = mix(salt + text.words[i] + 1);
    }
    return text;
  }

  RecordsFormat format_;
  uint64_t distinct_;                // This is 0 without --distinct.
  std::vector<Text> numberedTexts_;  // All --distinct texts, if there are few enough.
  LineWriter writer_;
  RecordKernel kernel_ = nullptr;
  std::optional<SlottedLines<16>> narrow_;
  std::optional<SlottedLines<32>> wide_;
  size_t anyLineFitsFrom_;  // A line that leaves this many bytes of its block always fits.
};

void validate(const RecordsFormat& format) {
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
  require(format.eol.size() == 1 || format.eol.size() == 2, "a line end has one or two bytes");
  require(format.blockSize >= 1 && format.blockSize * 2 <= format.closability.size() &&
              format.closability[format.blockSize] < kCannotClose,
          "closability does not match blockSize");
}

}  // namespace

std::unique_ptr<Generator> makeRecords(const Format& fields) {
  RecordsFormat format = {fields.bytes("words"),          fields.words("wordStarts"),
                          fields.integer("maxNumber", 1), fields.integers("textsByWordCount"),
                          fields.integer("stride"),       fields.words("closers"),
                          fields.bytes("closingDigits"),  fields.bytes("closability"),
                          fields.integer("blockSize"),    fields.bytes("eol")};
  validate(format);
  return std::make_unique<Records>(std::move(format));
}

}  // namespace fastfill
