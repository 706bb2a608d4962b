#include "job.h"

#include "small_files.h"

namespace fastfill {
namespace {

std::vector<TaskRun> runAlone(Workspace& workspace, const Task& task) {
  std::vector<TaskRun> runs;
  TaskRun& run = runs.emplace_back(task);
  run.transfer(workspace);
  run.commit(workspace.control);
  run.close();
  return runs;
}

// Adds the complete runs and the first failure. Returns whether the job goes on.
bool record(Report& report, const std::vector<TaskRun>& runs) {
  for (const TaskRun& run : runs) {
    if (run.failure() && !report.failure) {
      report.failure = run.failure();
      report.failedTask = report.outcomes.size();
      report.opened = run.hasOpened();
    }
    if (!run.isComplete()) return false;
    report.outcomes.push_back(run.outcome());
    if (run.endsJob() && !run.failure()) return false;
  }
  return !report.failure;
}

}  // namespace

Report runRequest(const Request& request, Control& control) {
  Report report;
  try {
    report.outcomes.reserve(request.tasks.size());
    Workspace workspace(request, control, true);
    bool hasSpareDescriptors = true;
    while (report.outcomes.size() < request.tasks.size()) {
      const size_t next = report.outcomes.size();
      const size_t count = hasSpareDescriptors ? countSmallFiles(request, next) : 0;
      const std::vector<TaskRun> runs = count > 0 ? runSideBySide(request, control, next, count)
                                                  : runAlone(workspace, request.tasks[next]);
      if (record(report, runs)) continue;
      const bool heldManyOpen = count > 0 && isAtomic(request.tasks[next]);
      if (!heldManyOpen || !report.failure || report.failure->code != "EMFILE") break;
      // One file at a time may still work.
      hasSpareDescriptors = false;
      report.failure.reset();
    }
  } catch (const std::bad_alloc&) {
    report.failure = {"ENOMEM", "mmap"};
    report.failedTask = report.outcomes.size();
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
