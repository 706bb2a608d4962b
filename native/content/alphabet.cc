#include "alphabet.h"

#include <algorithm>

namespace fastfill {
namespace {

class WholeLastCharacter final : public Generator {
 public:
  explicit WholeLastCharacter(std::unique_ptr<Generator> text) : text_(std::move(text)) {}

  void render(const Body& body, uint64_t offset, uint8_t* out, size_t length) const override {
    text_->render(body, offset, out, length);
    if (offset + length + kLongestGap <= body.size) return;
    for (uint64_t at = std::max(offset, body.size - gap(body)); at < offset + length; ++at) {
      out[at - offset] = ' ';
    }
  }

 private:
  static constexpr size_t kLongestGap = 3;

  size_t gap(const Body& body) const {
    uint8_t last[kLongestGap];
    const auto count = static_cast<size_t>(std::min<uint64_t>(body.size, kLongestGap));
    text_->render(body, body.size - count, last, count);
    for (size_t present = 1; present <= count; ++present) {
      if (utf8Length(last[count - present]) > present) return present;
    }
    return 0;
  }

  std::unique_ptr<Generator> text_;
};

}  // namespace

std::vector<Symbol> symbolsOf(const AlphabetFormat& format) {
  const Bytes& text = format.alphabet;
  require(!text.empty() && text.size() <= 4 * 0x110000, "an alphabet of impossible length");
  require(format.eol.size() == 1 || format.eol.size() == 2, "a line end has one or two bytes");
  std::vector<Symbol> symbols;
  for (size_t at = 0; at < text.size(); at += symbols.back().length) {
    Symbol symbol = {{}, utf8Length(text[at])};
    require(at + symbol.length <= text.size(), "the alphabet ends inside a character");
    for (size_t i = 0; i < symbol.length; ++i) symbol.bytes[i] = text[at + i];
    symbols.push_back(symbol);
  }
  return symbols;
}

std::unique_ptr<Generator> withWholeLastCharacter(std::unique_ptr<Generator> text) {
  return std::make_unique<WholeLastCharacter>(std::move(text));
}

}  // namespace fastfill
