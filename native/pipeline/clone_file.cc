// --clone: writes the start of a pattern, and has the file system reflink it for the rest.
#include <algorithm>

#include "workspace.h"

namespace fastfill {
namespace {

// Every file system's block divides this.
constexpr uint64_t kLargestBlock = 64 << 10;
// So that a cancellation is answered soon.
constexpr uint64_t kMostCopiesAtOnce = 256;

Task sliceOf(Task task, uint64_t from, uint64_t to) {
  task.start += from;
  task.position += from;
  task.length = to - from;
  return task;
}

}  // namespace

Outcome cloneFile(Workspace& workspace, const Task& task, platform::Handle& file) {
  const uint64_t cloneSource = workspace.request.settings.cloneSource;
  const uint64_t period = task.content->generator->period();
  require(period > 0 && cloneSource % period == 0 && task.content->head.empty(), "a pattern");
  const uint64_t bodyEnd = task.content->bodyEnd();
  const uint64_t repeating = std::min(task.length, bodyEnd - std::min(bodyEnd, task.start));
  const uint64_t end = repeating - repeating % kLargestBlock;
  if (end <= cloneSource) return writeFile(workspace, task, file);

  writeFile(workspace, sliceOf(task, 0, cloneSource), file);
  file.setDirect(false);  // as the next writer expects to find it
  uint64_t done = cloneSource;
  while (done < end) {
    workspace.control.throwIfCancelled();
    const uint64_t length = std::min({done, end - done, cloneSource * kMostCopiesAtOnce});
    if (!file.cloneRange(task.position, task.position + done, length)) break;
    workspace.advance(length);
    done += length;
  }
  const Outcome rest = writeFile(workspace, sliceOf(task, done, task.length), file);
  return done < end ? rest : Outcome{IoUsed::kNone, Allocation::kCloned};
}

}  // namespace fastfill
