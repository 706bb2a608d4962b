#include <algorithm>
#include <cmath>
#include <cstring>

#include "alphabet.h"

namespace fastfill {
namespace {

constexpr size_t kMove = 16;  // Copies are rounded up to this many bytes.

class Sequence final : public Generator {
 public:
  explicit Sequence(const AlphabetFormat& format)
      : symbols_(symbolsOf(format)),
        width_(static_cast<size_t>(format.width)),
        eolBytes_(format.eol.size()),
        lastSymbols_(symbols_) {
    for (Symbol& symbol : lastSymbols_) {
      for (const uint8_t byte : format.eol) symbol.bytes[symbol.length++] = byte;
    }
    const auto base = static_cast<double>(symbols_.size());
    const auto alphabetBytes = static_cast<double>(format.alphabet.size());
    for (size_t places = 0; places < width_; ++places) {
      const Suffixes shorter = suffixes_.back();
      suffixes_.push_back(
          {shorter.count * base, shorter.bytes * base + shorter.count * alphabetBytes});
    }
  }

  void render(const Body&, uint64_t offset, uint8_t* out, size_t length) const override {
    Cursor cursor = seek(offset);
    uint8_t* const end = out + length;
    while (out < end) {
      out = writeRun(cursor, out, end);
      carry(cursor);
    }
  }

 private:
  // The number and total bytes of all strings of one length. Both are exact below 2^53. Above that
  // they are only compared with offsets, which are always smaller.
  struct Suffixes {
    double count;
    double bytes;
  };

  struct Cursor {
    std::vector<size_t> digits;
    Bytes prefix;  // The line without its last character.
    size_t prefixBytes;
    size_t skip;  // How many bytes of the current line lie before the offset.
  };

  double bytesOfLines(size_t prefixBytes, size_t placesLeft) const {
    const Suffixes& suffixes = suffixes_[placesLeft];
    return suffixes.count * static_cast<double>(prefixBytes + eolBytes_) + suffixes.bytes;
  }

  Cursor seek(uint64_t offset) const {
    Cursor cursor = {std::vector<size_t>(width_), Bytes(width_ * 4 + kMove), 0, 0};
    double rest = std::fmod(static_cast<double>(offset), bytesOfLines(0, width_));
    for (size_t place = 0; place < width_; ++place) {
      size_t& digit = cursor.digits[place];
      for (;; ++digit) {
        const double span =
            bytesOfLines(cursor.prefixBytes + symbols_[digit].length, width_ - place - 1);
        if (rest < span) break;
        rest -= span;
      }
      if (place + 1 < width_) append(cursor, digit);
    }
    cursor.skip = static_cast<size_t>(rest);
    return cursor;
  }

  void append(Cursor& cursor, size_t digit) const {
    std::memcpy(&cursor.prefix[cursor.prefixBytes], symbols_[digit].bytes.data(), 4);
    cursor.prefixBytes += symbols_[digit].length;
  }

  // Writes the lines that differ only in their last character.
  uint8_t* writeRun(Cursor& cursor, uint8_t* out, uint8_t* end) const {
    const uint8_t* prefix = cursor.prefix.data();
    const size_t prefixBytes = cursor.prefixBytes;
    size_t skip = cursor.skip;
    const Symbol* const stop = lastSymbols_.data() + lastSymbols_.size();
    for (const Symbol* last = &lastSymbols_[cursor.digits.back()]; last < stop; ++last) {
      if (skip == 0 && static_cast<size_t>(end - out) >= prefixBytes + kMove) {
        std::memcpy(out, prefix, kMove);
        if (prefixBytes > kMove) std::memcpy(out, prefix, prefixBytes);
        std::memcpy(out + prefixBytes, last->bytes.data(), last->bytes.size());
        out += prefixBytes + last->length;
        continue;
      }
      for (size_t i = skip; i < prefixBytes + last->length && out < end; ++i) {
        *out++ = i < prefixBytes ? prefix[i] : last->bytes[i - prefixBytes];
      }
      skip = 0;
    }
    cursor.skip = 0;
    return out;
  }

  // Advances to the next prefix. After the last one, it starts again with the first.
  void carry(Cursor& cursor) const {
    cursor.digits.back() = 0;
    size_t place = width_ - 1;
    while (place > 0) {
      size_t& digit = cursor.digits[--place];
      cursor.prefixBytes -= symbols_[digit].length;
      if (++digit < symbols_.size()) break;
      digit = 0;
    }
    for (; place + 1 < width_; ++place) append(cursor, cursor.digits[place]);
  }

  std::vector<Symbol> symbols_;
  size_t width_;
  size_t eolBytes_;
  std::vector<Symbol> lastSymbols_;  // Each character, followed by the line end.
  std::vector<Suffixes> suffixes_ = {{1, 0}};
};

}  // namespace

std::unique_ptr<Generator> makeSequence(const Format& fields) {
  const AlphabetFormat format(fields);
  require(format.width >= 1 && format.width <= 65536, "a sequence is 1 to 65536 characters wide");
  return withWholeLastCharacter(std::make_unique<Sequence>(format));
}

}  // namespace fastfill
