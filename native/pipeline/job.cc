#include "job.h"

#include "side_by_side.h"

namespace fastfill {
namespace {

std::vector<TaskRun> runAlone(Workspace& workspace, size_t task) {
  std::vector<TaskRun> runs;
  TaskRun& run = runs.emplace_back(workspace.request, task);
  run.transfer(workspace);
  run.awaitRelease(workspace.control);
  run.commit(workspace.control);
  run.close(workspace.control);
  return runs;
}

// Returns the group that starts with this task, if there is one, and all that follow without a gap.
std::vector<Group> groupsFrom(const Request& request, size_t task) {
  std::vector<Group> adjacent;
  for (const Group& group : request.groups) {
    if (group.first == (adjacent.empty() ? task : adjacent.back().end)) adjacent.push_back(group);
  }
  return adjacent;
}

// Adds one run's outcome and failure to the report. Returns whether the job goes on.
bool recordRun(Report& report, const TaskRun& run) {
  if (run.failure()) {
    report.failure = run.failure();
    report.failedTask = report.outcomes.size();
    report.opened = run.hasOpened();
  }
  if (run.isComplete()) report.outcomes.push_back(run.outcome());
  return run.isComplete() && !run.endsJob();
}

// Reports the runs up to the first that ends the job, and what any of them has left. Returns
// whether the job goes on.
bool record(Report& report, const std::vector<TaskRun>& runs) {
  bool goesOn = true;
  for (const TaskRun& run : runs) {
    const bool isReported = goesOn && run.isComplete();
    if (goesOn) goesOn = recordRun(report, run);
    if (const auto path = run.leftover(isReported)) report.leftovers.push_back(*path);
  }
  return goesOn;
}

}  // namespace

Report runRequest(const Request& request, Control& control) {
  Report report;
  try {
    report.outcomes.reserve(request.tasks.size());
    Workspace workspace(request, control);
    while (report.outcomes.size() < request.tasks.size()) {
      const size_t next = report.outcomes.size();
      const std::vector<Group> groups = groupsFrom(request, next);
      const std::vector<TaskRun> runs =
          groups.empty() ? runAlone(workspace, next) : runSideBySide(request, control, groups);
      if (!record(report, runs)) break;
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
  // The cancellation is repeated, because an interruption is lost if it comes just before the
  // blocking call.
  while (report() == nullptr) {
    control_.cancel();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace fastfill
