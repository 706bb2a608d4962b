#include "side_by_side.h"

#include <algorithm>
#include <deque>

#include "new_folder.h"

namespace fastfill {
namespace {

void lowerTo(std::atomic<size_t>& bound, size_t value) {
  size_t seen = bound;
  while (value < seen && !bound.compare_exchange_weak(seen, value)) {
  }
}

class SideBySide {
 public:
  SideBySide(const Request& request, Control& control, const std::vector<Group>& groups)
      : request_(request),
        control_(control),
        groups_(groups),
        first_(groups.front().first),
        end_(groups.back().end),
        policy_(request.settings.filesAtOnce, request.settings.mostFilesAtOnce) {
    const size_t atFirst = std::min(policy_.depth(), groups.size());
    const size_t atMost = std::min(policy_.most(), groups.size());
    while (workspaces_.size() < atMost) workspaces_.emplace_back(request, control, atFirst);
    runs_.reserve(end_ - first_);
    for (size_t i = first_; i < end_; ++i) runs_.emplace_back(request, i);
  }

  std::vector<TaskRun> run() && {
    ring_.run(policy_.depth(), groups_.size(), [this](size_t thread, uint64_t index) {
      const Group& group = groups_[index];
      if (isAtomic(request_.tasks[group.first])) {
        writeAndNameInOrder(workspaces_[thread], group, index);
      } else {
        runInAnyOrder(workspaces_[thread], group, index);
      }
      if (end_ <= group.end) ring_.drain();
    });
    return std::move(runs_);
  }

 private:
  // Applies a step to each file of a group, up to the first file that has ended the job.
  template <typename Step>
  void forEachRun(const Group& group, Step step) {
    for (size_t i = group.first; i < group.end && i < end_; ++i) {
      step(runOf(i));
      if (runOf(i).endsJob()) lowerTo(end_, i + 1);
    }
  }

  // For a check, and for files that are written in place.
  void runInAnyOrder(Workspace& workspace, const Group& group, uint64_t index) {
    forEachRun(group, [&](TaskRun& run) {
      transfer(run, workspace);
      if (run.needsRelease()) {
        ring_.awaitCompleted(index);
        if (end_ == group.end) run.awaitRelease(control_);
      }
      run.commit(control_);
      run.close(control_);
    });
  }

  void writeAndNameInOrder(Workspace& workspace, const Group& group, uint64_t index) {
    std::optional<NewFolder> folder;
    if (const platform::Target& target = request_.tasks[group.first].target;
        target.temporary == platform::Temporary::kInNewFolder) {
      forEachRun({group.first, group.first + 1},
                 [&](TaskRun& run) { run.attempt([&] { folder.emplace(target); }); });
    }
    if (request_.settings.createsInTurn) {
      const std::lock_guard lock(creating_);
      forEachRun(group, [&](TaskRun& run) { run.open(control_); });
    }
    forEachRun(group, [&](TaskRun& run) { transfer(run, workspace); });

    ring_.awaitTurn(index);
    const bool isNamedAsAWhole = folder && nameWholeFolder(*folder, group);
    if (!isNamedAsAWhole) {
      forEachRun(group, [&](TaskRun& run) {
        run.awaitRelease(control_);
        if (folder) run.attempt([&] { folder->makeUnderFinalName(); });
        run.commit(control_);
      });
    }
    ring_.passTurn();
    if (isNamedAsAWhole) commitWithFolder(*folder, group);

    for (size_t i = group.first; i < group.end; ++i) {
      runOf(i).close(control_);
      if (runOf(i).endsJob()) lowerTo(end_, i + 1);
    }
  }

  // Names all files of a group with one rename. Returns false if they must be named one by one:
  // because one of them has failed, or because someone else has created the folder meanwhile.
  bool nameWholeFolder(NewFolder& folder, const Group& group) {
    TaskRun& last = runOf(group.end - 1);
    if (end_ < group.end || last.failure()) return false;
    last.awaitRelease(control_);
    return !control_.isCancelled() && folder.takeName();
  }

  // The rename of a folder succeeds even if someone has removed files from it, so they are counted.
  void commitWithFolder(const NewFolder& folder, const Group& group) {
    const std::optional<size_t> count = folder.countFiles();
    std::optional<bool> hasAllFiles;
    if (count) hasAllFiles = *count >= group.end - group.first;
    for (size_t i = group.first; i < group.end; ++i) runOf(i).commitWithFolder(hasAllFiles);
  }

  void transfer(TaskRun& run, Workspace& workspace) {
    // A file counts for its calls as well as for its bytes.
    constexpr uint64_t kBytesForAFile = 64 << 10;
    const uint64_t bytesBefore = workspace.bytes;
    run.transfer(workspace);
    if (policy_.most() == request_.settings.filesAtOnce) return;
    const std::lock_guard lock(timing_);
    policy_.record(kBytesForAFile + workspace.bytes - bytesBefore, secondsSince(started_));
    ring_.setThreads(policy_.depth());
  }

  TaskRun& runOf(size_t task) { return runs_[task - first_]; }

  const Request& request_;
  Control& control_;
  const std::vector<Group>& groups_;
  const size_t first_;
  std::atomic<size_t> end_;  // No task from this index on is started or named.
  const Clock::time_point started_ = Clock::now();
  std::mutex timing_;  // Guards policy_.
  DepthPolicy policy_;
  std::deque<Workspace> workspaces_;
  std::vector<TaskRun> runs_;
  std::mutex creating_;
  Ring ring_;
};

}  // namespace

std::vector<TaskRun> runSideBySide(const Request& request, Control& control,
                                   const std::vector<Group>& groups) {
  return SideBySide(request, control, groups).run();
}

}  // namespace fastfill
