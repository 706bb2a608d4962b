// Requests for the core, and the bytes that they should give.
#pragma once

#include "pipeline/job.h"

namespace fastfill::test {

using platform::Access;

constexpr size_t kKiB = 1 << 10;
constexpr size_t kMiB = 1 << 20;

// A format whose only number is the width of a sequence.
struct TextFormat final : Format {
  explicit TextFormat(std::string given) : text(std::move(given)) {}
  uint64_t integer(const char*, int64_t, int64_t) const override { return 8; }
  ByteView view(const char* name) const override {
    static const std::string eol = "\n";
    const std::string& chosen = name == std::string("eol") ? eol : text;
    return {reinterpret_cast<const uint8_t*>(chosen.data()), chosen.size()};
  }
  std::vector<uint32_t> words(const char*) const override { return {}; }
  std::vector<int64_t> integers(const char*, int64_t, int64_t) const override { return {}; }
  std::vector<std::unique_ptr<Format>> list(const char*) const override { return {}; }

  std::string text;
};

inline Request requestFor(const char* kind, const std::string& text, uint64_t size) {
  Settings settings;
  settings.io = IoMode::kDirect;
  settings.bufferSize = 16 * kKiB;
  settings.threads = 4;
  const auto content =
      std::make_shared<Content>(Content{makeGenerator(kind, TextFormat(text)), size});
  const Task task = {{Access::kAtomic, "file", "draft", false}, content, {}, 0, size, 0};
  return {aesKernels().passed.front(), {task}, settings};
}

inline Request patternRequest(uint64_t size) { return requestFor("pattern", "abc", size); }

inline Bytes patternBytes(size_t size) {
  Bytes bytes(size);
  for (size_t i = 0; i < size; ++i) bytes[i] = static_cast<uint8_t>('a' + i % 3);
  return bytes;
}

// Unlike a pattern, this is rendered chunk by chunk, on every thread.
inline Request countingRequest(uint64_t size) { return requestFor("sequence", "0123456789", size); }

inline Bytes countingBytes(size_t size) {
  std::string text;
  for (size_t i = 0; text.size() < size; ++i)
    text += std::to_string(100000000 + i).substr(1) + '\n';
  text.resize(size);
  return {text.begin(), text.end()};
}

inline Report run(const Request& request) {
  Control control;
  return runRequest(request, control);
}

inline std::string failureOf(const Report& report) {
  return report.failure ? report.failure->code + " " + report.failure->syscall : "none";
}

}  // namespace fastfill::test
