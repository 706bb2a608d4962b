#pragma once

#include "control.h"
#include "depth_policy.h"
#include "rate_limiter.h"
#include "request.h"
#include "ring.h"
#include "thread_policy.h"

namespace fastfill {

// The buffers and counters that are shared by files which are written one after another.
struct Workspace {
  // For the one thread of a job that takes its files one at a time.
  Workspace(const Request& job, Control& jobControl)
      : request(job),
        control(jobControl),
        isAlone(true),
        dirtyLimit(job.settings.dirtyLimit),
        threadPolicy(job.settings.threads, job.settings.mostThreads),
        depthPolicy(job.settings.inFlight, job.settings.mostInFlight) {}

  // For one of `count` threads that take files side by side. If there are fewer of those than the
  // settings allow, each uses its share of the rest within its files.
  Workspace(const Request& job, Control& jobControl, size_t count)
      : request(job),
        control(jobControl),
        isAlone(false),
        dirtyLimit(job.settings.dirtyLimit / count),
        threadPolicy(std::max<size_t>(1, job.settings.filesAtOnce / count),
                     job.settings.mostThreads / count),
        depthPolicy(threadPolicy.threads(), threadPolicy.threads()) {}

  void advance(uint64_t count) {
    bytes += count;
    control.advance(count);
  }

  size_t mostThreads() const { return std::max(threadPolicy.most(), depthPolicy.most()); }
  void recordRequest(uint64_t length) { depthPolicy.record(length, secondsSince(started)); }

  const Request& request;
  Control& control;
  const bool isAlone;
  const uint64_t dirtyLimit;
  const Clock::time_point started = Clock::now();
  ThreadPolicy threadPolicy;
  DepthPolicy depthPolicy;
  Buffers buffers = Buffers(mostThreads());
  RateLimiter limiter = RateLimiter(request.settings.rate);
  std::atomic<uint64_t> bytes = 0;
};

// These are defined in fill_file.cc, clone_file.cc and check_file.cc.
Outcome writeFile(Workspace& workspace, const Task& task, platform::Handle& handle);
Outcome cloneFile(Workspace& workspace, const Task& task, platform::Handle& file);
Outcome fillFile(Workspace& workspace, const Task& task, platform::Handle& handle);
Outcome checkFile(Workspace& workspace, const Task& task, platform::Handle& handle);

}  // namespace fastfill
