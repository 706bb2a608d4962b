#include "small_files.h"

#include <algorithm>
#include <deque>

namespace fastfill {
namespace {

constexpr uint64_t kShortestLargeFile = 16 << 20;
constexpr size_t kFewestFiles = 16;
// A thread takes files in a row, so that in a tree it has a folder's lock to itself.
constexpr size_t kLongestRun = 64;
constexpr size_t kFewestRunsEach = 8;

void lowerTo(std::atomic<size_t>& bound, size_t value) {
  size_t seen = bound;
  while (value < seen && !bound.compare_exchange_weak(seen, value)) {
  }
}

bool leftAFile(const Task& task, const Attempt& attempt) {
  if (task.target.access == platform::Access::kInPlace) return attempt.opened;
  return task.target.access == platform::Access::kAtomic && attempt.succeeded();
}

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

std::vector<Attempt> attemptSideBySide(const Request& request, Control& control, size_t first,
                                       size_t count) {
  const Task* tasks = &request.tasks[first];
  const size_t lanes = request.settings.filesAtOnce;
  const size_t run = std::clamp<size_t>(count / (lanes * kFewestRunsEach), 1, kLongestRun);
  std::deque<Workspace> workspaces;
  for (size_t lane = 0; lane < lanes; ++lane) workspaces.emplace_back(request, control, false);

  std::vector<Attempt> attempts(count);
  std::atomic<size_t> end = count;
  Ring().run(lanes, (count + run - 1) / run, [&](size_t lane, uint64_t index) {
    const auto start = static_cast<size_t>(index) * run;
    for (size_t i = start; i < start + run && i < end; ++i) {
      attempts[i] = attempt(workspaces[lane], tasks[i]);
      if (!attempts[i].succeeded()) lowerTo(end, i + 1);
    }
  });

  for (size_t i = end; i < count && request.settings.filesAreNew; ++i) {
    if (leftAFile(tasks[i], attempts[i])) platform::removeFile(tasks[i].target.path);
  }
  attempts.resize(end);
  return attempts;
}

}  // namespace fastfill
