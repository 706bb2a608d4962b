// Implements --clone, which writes the start of a pattern and repeats those blocks as reflinks.
#include <algorithm>

#include "workspace.h"

namespace fastfill {
namespace {

// This is a multiple of every file system's block size.
constexpr uint64_t kLargestBlock = 64 << 10;
// One call clones the source at most this many times, so that a cancellation is noticed soon.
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
  file.setDirect(false);  // The next writeFile expects a handle without direct I/O.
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
