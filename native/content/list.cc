// The one list of contents. Each is defined in the file of its name.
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
  const uint64_t end = offset + length;
  const uint64_t from = std::clamp<uint64_t>(head.size(), offset, end);
  const uint64_t to = std::clamp(bodyEnd(), offset, end);
  if (offset < from) std::copy_n(&head[offset], from - offset, out);
  if (from < to) {
    generator->render({keys, bodyEnd() - head.size()}, from - head.size(), out + (from - offset),
                      to - from);
  }
  if (to < end) std::copy_n(&tail[to - bodyEnd()], end - to, out + (to - offset));
}

}  // namespace fastfill
