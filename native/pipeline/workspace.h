#pragma once

#include "control.h"
#include "rate_limiter.h"
#include "request.h"
#include "ring.h"

namespace fastfill {

// What files that are written one after another share.
struct Workspace {
  Workspace(const Request& job, Control& jobControl, bool alone)
      : request(job),
        control(jobControl),
        isAlone(alone),
        threads(alone ? job.settings.threads : 1),
        buffers(threads),
        limiter(job.settings.rate) {}

  void advance(uint64_t count) {
    bytes += count;
    control.advance(count);
  }

  const Request& request;
  Control& control;
  const bool isAlone;  // or others work on the same job beside it
  const size_t threads;
  Buffers buffers;
  RateLimiter limiter;
  std::atomic<uint64_t> bytes = 0;
};

// In fill_file.cc, clone_file.cc and check_file.cc.
Outcome writeFile(Workspace& workspace, const Task& task, platform::Handle& handle);
Outcome cloneFile(Workspace& workspace, const Task& task, platform::Handle& file);
Outcome fillFile(Workspace& workspace, const Task& task, platform::Handle& handle);
Outcome checkFile(Workspace& workspace, const Task& task, platform::Handle& handle);

}  // namespace fastfill
