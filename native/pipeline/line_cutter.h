#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "request.h"

namespace fastfill {

// Cuts the chunks of a job with --rate into steps that end with a line. It holds back the start of
// a line until the next chunk brings its end. src/engine/node/line-cutter.ts does the same.
class LineCutter {
 public:
  // `cost` is what the step counts against the rate: its bytes, or its lines.
  using Writer = std::function<void(std::string_view step, size_t cost)>;

  explicit LineCutter(const Settings& settings)
      : mostBytes_(settings.stepBytes), mostLines_(settings.stepLines) {}

  void cut(std::string_view chunk, bool isLast, const Writer& write) {
    if (!heldBack_.empty()) {
      const size_t lineEnd = chunk.find('\n');
      const bool hasEnd = lineEnd != kNone;
      heldBack_ += chunk.substr(0, hasEnd ? lineEnd + 1 : kNone);
      chunk.remove_prefix(hasEnd ? lineEnd + 1 : chunk.size());
      if (hasEnd) writeHeldBack(1, write);
    }
    for (Step step = firstStep(chunk); step.length > 0; step = firstStep(chunk)) {
      write(chunk.substr(0, step.length), mostLines_ > 0 ? step.lines : step.length);
      chunk.remove_prefix(step.length);
    }
    heldBack_ += chunk;
    // The size may cut the last line, which then counts like a whole one.
    if (isLast && !heldBack_.empty()) writeHeldBack(1, write);
    if (heldBack_.size() >= kLongestLine) writeHeldBack(0, write);
  }

 private:
  static constexpr size_t kNone = std::string_view::npos;
  // A longer line is written in parts, so that the memory stays bounded.
  static constexpr size_t kLongestLine = 16 << 20;

  struct Step {
    size_t length = 0;  // 0 if the text has no line end.
    size_t lines = 0;   // They are counted only for a rate in lines.
  };

  Step firstStep(std::string_view text) const {
    const std::string_view window = text.substr(0, mostBytes_);
    const size_t lastEnd = window.rfind('\n');
    if (lastEnd == kNone) {
      const size_t lineEnd = text.find('\n', window.size());
      return lineEnd == kNone ? Step{} : Step{lineEnd + 1, 1};
    }
    if (mostLines_ == 0) return {lastEnd + 1};
    Step step;
    while (step.lines < mostLines_ && step.length <= lastEnd) {
      step = {window.find('\n', step.length) + 1, step.lines + 1};
    }
    return step;
  }

  void writeHeldBack(size_t lines, const Writer& write) {
    write(heldBack_, mostLines_ > 0 ? lines : heldBack_.size());
    heldBack_.clear();
  }

  const size_t mostBytes_;
  const size_t mostLines_;
  std::string heldBack_;
};

}  // namespace fastfill
