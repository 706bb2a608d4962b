// Requests for the core, and the bytes that they should give.
#pragma once

#include "job.h"

namespace fastfill::test {

using platform::Access;

constexpr size_t kKiB = 1 << 10;
constexpr size_t kMiB = 1 << 20;

inline Request requestFor(std::unique_ptr<Generator> generator, uint64_t size) {
  Settings settings;
  settings.io = IoMode::kDirect;
  settings.bufferSize = 16 * kKiB;
  settings.threads = 4;
  const Task task = {{Access::kAtomic, "file", "draft", false}, {}, 0, size, 0};
  return {std::move(generator), size, availableKernels().front(), {task}, settings};
}

inline Request patternRequest(uint64_t size) {
  return requestFor(makePattern({{'a', 'b', 'c'}, {}}, size), size);
}

inline Bytes patternBytes(size_t size) {
  Bytes bytes(size);
  for (size_t i = 0; i < size; ++i) bytes[i] = static_cast<uint8_t>('a' + i % 3);
  return bytes;
}

// Unlike a pattern, this is rendered chunk by chunk, on every thread.
inline Request countingRequest(uint64_t size) {
  const std::string digits = "0123456789";
  return requestFor(makeSequence({{digits.begin(), digits.end()}, 8, {'\n'}}, size), size);
}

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
