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
  run.close();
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

// Whether a file may have failed only because other files of the job took what it needed.
bool isShortage(const platform::SystemError& error) {
  return error.code == "EMFILE" || error.code == "ENOSPC" || error.code == "EDQUOT";
}

// For a task that must run by itself. It needs a group all the same if its folder is new.
std::vector<Group> smallestGroupAt(const Request& request, size_t task) {
  if (request.tasks[task].target.temporary != platform::Temporary::kInNewFolder) return {};
  return {{task, task + 1}};
}

// Adds the complete runs and the first failure to the report. Returns whether the job goes on.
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
    Workspace workspace(request, control);
    bool mayOverlap = true;
    while (report.outcomes.size() < request.tasks.size()) {
      const size_t next = report.outcomes.size();
      const auto groups = mayOverlap ? groupsFrom(request, next) : smallestGroupAt(request, next);
      const std::vector<TaskRun> runs =
          groups.empty() ? runAlone(workspace, next) : runSideBySide(request, control, groups);
      if (record(report, runs)) continue;
      const bool hadManyFiles = mayOverlap && !groups.empty() && isAtomic(request.tasks[next]);
      if (!hadManyFiles || !report.failure || !isShortage(*report.failure)) break;
      if (report.failedTask < report.outcomes.size()) break;
      // The later files are gone now, so the failed one may still fit if it runs alone.
      mayOverlap = false;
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
  // The cancellation is repeated, because an interruption is lost if it comes just before the
  // blocking call.
  while (report() == nullptr) {
    control_.cancel();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace fastfill
