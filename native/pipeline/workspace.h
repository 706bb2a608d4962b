#pragma once

#include "control.h"
#include "depth_policy.h"
#include "rate_limiter.h"
#include "request.h"
#include "ring.h"

namespace fastfill {

// The buffers and counters that are shared by files which are written one after another.
struct Workspace {
  // For the one thread of a job that takes its files one at a time.
  Workspace(const Request& job, Control& jobControl)
      : request(job),
        control(jobControl),
        isAlone(true),
        threads(job.settings.threads),
        dirtyLimit(job.settings.dirtyLimit),
        depthPolicy(job.settings.inFlight, job.settings.mostInFlight) {}

  // For one of `count` threads that take files side by side. If there are fewer of those than the
  // settings allow, each uses its share of the rest within its files.
  Workspace(const Request& job, Control& jobControl, size_t count)
      : request(job),
        control(jobControl),
        isAlone(false),
        threads(std::max<size_t>(1, job.settings.filesAtOnce / count)),
        dirtyLimit(job.settings.dirtyLimit / count),
        depthPolicy(threads, threads) {}

  void advance(uint64_t count) {
    bytes += count;
    control.advance(count);
  }

  size_t mostThreads() const { return std::max(threads, depthPolicy.most()); }
  void recordRequest(uint64_t length) { depthPolicy.record(length, secondsSince(started)); }

  const Request& request;
  Control& control;
  const bool isAlone;
  const size_t threads;
  const uint64_t dirtyLimit;
  const Clock::time_point started = Clock::now();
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
