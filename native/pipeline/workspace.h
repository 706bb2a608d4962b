#pragma once

#include "control.h"
#include "rate_limiter.h"
#include "request.h"
#include "ring.h"

namespace fastfill {

// What the files of one job share.
struct Workspace {
  Workspace(const Request& job, Control& jobControl)
      : request(job),
        control(jobControl),
        buffers(job.settings.threads),
        limiter(job.settings.rate) {}

  const Request& request;
  Control& control;
  Buffers buffers;
  RateLimiter limiter;
};

// In fill_file.cc and check_file.cc.
Outcome fillFile(Workspace& workspace, const Task& task, platform::Handle& handle);
Outcome checkFile(Workspace& workspace, const Task& task, platform::Handle& handle);

}  // namespace fastfill
