#include "small_files.h"

#include <algorithm>
#include <deque>
#include <mutex>

namespace fastfill {
namespace {

constexpr uint64_t kShortestLargeFile = 16 << 20;
constexpr size_t kFewestFiles = 16;
// A thread takes a group of files in a row, so that in a tree it has a folder's lock to itself.
constexpr size_t kLargestGroup = 64;
constexpr size_t kFewestGroupsEach = 8;
// A group's files stay open until their turn comes.
constexpr size_t kMostOpenFiles = 128;

void lowerTo(std::atomic<size_t>& bound, size_t value) {
  size_t seen = bound;
  while (value < seen && !bound.compare_exchange_weak(seen, value)) {
  }
}

class SideBySide {
 public:
  SideBySide(const Request& request, Control& control, size_t first, size_t count)
      : control_(control),
        threads_(request.settings.filesAtOnce),
        groupSize_(std::clamp<size_t>(
            std::min(count / kFewestGroupsEach, kMostOpenFiles) / threads_, 1, kLargestGroup)),
        namesInOrder_(isAtomic(request.tasks[first])),
        end_(count) {
    for (size_t i = 0; i < threads_; ++i) workspaces_.emplace_back(request, control, false);
    runs_.reserve(count);
    for (size_t i = 0; i < count; ++i) runs_.emplace_back(request.tasks[first + i]);
  }

  std::vector<TaskRun> run() && {
    const size_t groups = (runs_.size() + groupSize_ - 1) / groupSize_;
    ring_.run(threads_, groups, [this](size_t thread, uint64_t group) {
      runGroup(workspaces_[thread], static_cast<size_t>(group));
    });
    return std::move(runs_);
  }

 private:
  void runGroup(Workspace& workspace, size_t group) {
    const size_t first = group * groupSize_;
    const size_t last = std::min(first + groupSize_, runs_.size());
    if (namesInOrder_) createTemporaryFiles(first, last);
    for (size_t i = first; i < last && i < end_; ++i) {
      runs_[i].transfer(workspace);
      if (!namesInOrder_) {
        runs_[i].commit(control_);
        runs_[i].close();
      }
      stopIfEnded(i);
    }
    if (!namesInOrder_) return;

    ring_.awaitTurn(group);
    for (size_t i = first; i < last && i < end_; ++i) {
      runs_[i].commit(control_);
      stopIfEnded(i);
    }
    ring_.passTurn();

    for (size_t i = first; i < last; ++i) {
      runs_[i].close();
      stopIfEnded(i);
    }
  }

  // One thread at a time. Two would share each new block of inodes, which ext4 then reads from the
  // disk instead of starting it empty.
  void createTemporaryFiles(size_t first, size_t last) {
    const std::lock_guard lock(creating_);
    for (size_t i = first; i < last && i < end_; ++i) {
      runs_[i].open(control_);
      stopIfEnded(i);
    }
  }

  void stopIfEnded(size_t index) {
    if (runs_[index].endsJob()) lowerTo(end_, index + 1);
  }

  Control& control_;
  const size_t threads_;
  const size_t groupSize_;
  const bool namesInOrder_;
  std::atomic<size_t> end_;  // no file from here on is started or named
  std::deque<Workspace> workspaces_;
  std::vector<TaskRun> runs_;
  std::mutex creating_;
  Ring ring_;
};

}  // namespace

size_t countSmallFiles(const Request& request, size_t first) {
  if (request.settings.filesAtOnce == 1) return 0;
  // A file that is held must be the only one left.
  const size_t last = request.tasks.size() - (request.settings.holdLast ? 1 : 0);
  size_t end = first;
  while (end < last && !isStream(request.tasks[end]) &&
         request.tasks[end].length < kShortestLargeFile) {
    ++end;
  }
  return end - first < kFewestFiles ? 0 : end - first;
}

std::vector<TaskRun> runSideBySide(const Request& request, Control& control, size_t first,
                                   size_t count) {
  return SideBySide(request, control, first, count).run();
}

}  // namespace fastfill
