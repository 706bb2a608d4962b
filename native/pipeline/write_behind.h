#pragma once

#include <algorithm>
#include <deque>

#include "../platform/platform.h"

namespace fastfill {

// Keeps a long buffered write from flooding the page cache, which would push out other programs'
// pages and count against a container's memory. It starts writeback at once, and drops clean pages
// soon after. The job has to wait only if the device is more than `limit` bytes behind.
class WriteBehind {
 public:
  // Files up to this length need no write-behind, and are left to the kernel.
  static uint64_t shortestFile(uint64_t limit) { return std::clamp(limit, kStep, kDropLag); }

  WriteBehind(platform::Handle& file, uint64_t limit) : file_(file), limit_(limit) {
    file.writeUncached();
  }

  void wrote(uint64_t position, uint64_t length) {
    if (position != open_.position + open_.length) {
      submit();
      open_.position = position;
    }
    open_.length += length;
    if (open_.length >= kStep) submit();
  }

 private:
  static constexpr uint64_t kStep = 4 << 20;
  static constexpr uint64_t kDropLag = 64 << 20;

  struct Range {
    uint64_t position = 0;
    uint64_t length = 0;
  };

  void submit() {
    if (open_.length == 0) return;
    file_.startWriteback(open_.position, open_.length);
    submitted_.push_back(open_);
    submittedBytes_ += open_.length;
    open_ = {open_.position + open_.length, 0};

    // Pages are dropped soon after their write, so that their memory is reused while it is still in
    // the processor's cache. A slower device has not cleaned them by then, so there is a second try
    // later.
    for (const uint64_t steps : {uint64_t{2}, kDropLag / kStep}) {
      if (submitted_.size() <= steps) break;
      const Range& recent = submitted_[submitted_.size() - 1 - steps];
      file_.dropCleanPages(recent.position, recent.length);
    }
    for (; submittedBytes_ > limit_; submitted_.pop_front()) {
      const Range& oldest = submitted_.front();
      file_.awaitWriteback(oldest.position, oldest.length);
      file_.dropCleanPages(oldest.position, oldest.length);
      submittedBytes_ -= oldest.length;
    }
  }

  platform::Handle& file_;
  uint64_t limit_;
  Range open_;
  std::deque<Range> submitted_;
  uint64_t submittedBytes_ = 0;
};

}  // namespace fastfill
