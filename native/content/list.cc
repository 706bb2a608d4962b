// The list of generators. Each is defined in the file that has its name.
#include <algorithm>

#include "generator.h"

namespace fastfill {

using Maker = std::unique_ptr<Generator>(const Format&);
Maker makeFrames, makePattern, makeRandom, makeRandomText, makeRecords, makeRows, makeSequence;

std::unique_ptr<Generator> makeGenerator(const std::string& kind, const Format& format) {
  static const std::pair<const char*, Maker*> makers[] = {
      {"frames", makeFrames},         {"pattern", makePattern}, {"random", makeRandom},
      {"randomText", makeRandomText}, {"records", makeRecords}, {"rows", makeRows},
      {"sequence", makeSequence},
  };
  for (const auto& [name, make] : makers) {
    if (kind == name) return make(format);
  }
  throw std::invalid_argument("an unknown kind of content");
}

void Content::render(const KeyStream& keys, uint64_t offset, uint8_t* out, size_t length) const {
  Body body = {keys, skip + bodyEnd() - head.size()};
  for (const Insert& insert : inserts) body.size -= insert.bytes.size();
  const auto clamp = [&](uint64_t place) { return std::clamp(place, offset, offset + length); };
  // Generated stretches of the body alternate with fixed runs. `start` is the offset of the current
  // stretch in the whole content, and `bodyStart` is its offset in the body.
  uint64_t start = 0;
  uint64_t bodyStart = skip;
  const auto renderThrough = [&](uint64_t at, const Bytes& run) {
    const uint64_t from = clamp(start);
    const uint64_t runFrom = clamp(at);
    const uint64_t runTo = clamp(at + run.size());
    if (from < runFrom) {
      generator->render(body, bodyStart + (from - start), out + (from - offset), runFrom - from);
    }
    if (runFrom < runTo) std::copy_n(&run[runFrom - at], runTo - runFrom, out + (runFrom - offset));
    bodyStart += at - start;
    start = at + run.size();
  };
  renderThrough(0, head);
  for (const Insert& insert : inserts) renderThrough(insert.at, insert.bytes);
  renderThrough(bodyEnd(), tail);
}

}  // namespace fastfill
