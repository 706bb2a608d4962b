#include "job.h"

#include "small_files.h"

namespace fastfill {
namespace {

// Returns whether the job goes on.
bool add(Report& report, const Attempt& attempt) {
  if (attempt.outcome) report.outcomes.push_back(*attempt.outcome);
  report.failure = attempt.failure;
  report.opened = attempt.opened;
  return attempt.succeeded();
}

}  // namespace

Report runRequest(const Request& request, Control& control) {
  Report report;
  try {
    report.outcomes.reserve(request.tasks.size());
    Workspace workspace(request, control, true);
    for (size_t next = 0; next < request.tasks.size(); next = report.outcomes.size()) {
      if (const size_t count = countSmallFiles(request, next)) {
        for (const Attempt& each : attemptSideBySide(request, control, next, count)) {
          if (!add(report, each)) return report;
        }
      } else if (!add(report, attempt(workspace, request.tasks[next]))) {
        break;
      }
    }
  } catch (const std::bad_alloc&) {
    report = {std::move(report.outcomes), {{"ENOMEM", "mmap"}}};
  }
  return report;
}

Job::Job(Request request, std::function<void()> notify)
    : control_(std::move(notify)), thread_([this, owned = std::move(request)] {
        report_ = runRequest(owned, control_);
        ended_ = true;
        control_.notify();
      }) {}

const Report* Job::report() {
  if (!ended_) return nullptr;
  if (thread_.joinable()) thread_.join();
  return &report_;
}

void Job::stop() {
  // Again and again: an interruption is lost if it comes just before the call that it should end.
  while (report() == nullptr) {
    control_.cancel();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace fastfill
