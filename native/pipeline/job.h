// This folder runs a request: it opens each file, fills or checks it on one or more threads, and
// gives it its name. It knows neither N-API nor any operating system.
//
// job.cc goes through the tasks, side_by_side.cc runs many at once, and task.cc has the steps for
// one file. fill_file.cc decides how the file gets its bytes, write_range.cc is the write loop, and
// check_file.cc is the read loop.
#pragma once

#include <thread>

#include "control.h"
#include "request.h"

namespace fastfill {

struct Report {
  std::vector<Outcome> outcomes;  // One for each complete task. Those are always the first tasks.
  std::optional<platform::SystemError> failure;
  size_t failedTask = 0;
  bool opened = false;  // Whether the failed task had opened its file.
  std::vector<std::string> leftovers;
};

// Runs the tasks up to the first failure. Some may run at once, but the result is as if they ran in
// order. It never throws.
Report runRequest(const Request& request, Control& control);

// Runs a request on a thread of its own, which uses neither JavaScript nor libuv's thread pool.
class Job {
 public:
  explicit Job(
      Request request, std::function<void()> notify = [] {});
  ~Job() { stop(); }

  Control& control() { return control_; }
  // Returns the report, or null while the job is still running.
  const Report* report();
  // Cancels the job, and returns when it has cleaned up.
  void stop();

 private:
  Control control_;
  Report report_;
  std::atomic<bool> ended_ = false;
  std::thread thread_;
};

}  // namespace fastfill
