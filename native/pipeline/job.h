#pragma once

#include <thread>

#include "control.h"
#include "request.h"

namespace fastfill {

struct Report {
  std::vector<Outcome> outcomes;  // of the tasks that ended well, which are always the first
  std::optional<platform::SystemError> failure;
  size_t failedTask = 0;
  bool opened = false;  // whether the task that failed had opened its file
};

// Runs the tasks as if in order, up to the first failure. Never throws.
Report runRequest(const Request& request, Control& control);

// A request on a thread of its own, which touches neither JavaScript nor libuv's pool.
class Job {
 public:
  explicit Job(
      Request request, std::function<void()> notify = [] {});
  ~Job() { stop(); }

  Control& control() { return control_; }
  // Null while the job runs.
  const Report* report();
  // Cancels, and returns when the job has cleaned up.
  void stop();

 private:
  Control control_;
  Report report_;
  std::atomic<bool> ended_ = false;
  std::thread thread_;
};

}  // namespace fastfill
