// Compares an open file or stream with the content, and finds the first byte that differs or is
// missing. For a stream that is too long, that is the first byte after the expected end.
#include <algorithm>
#include <cstring>

#include "workspace.h"

namespace fastfill {
namespace {

using platform::kAlignment;

constexpr size_t kComparedAtOnce = 512 << 10;
// src/engine/node/compare.ts uses the same two limits.
constexpr size_t kGap = 512;
constexpr size_t kMostRunsInAChunk = 16;

size_t alignUp(size_t length) { return (length + kAlignment - 1) / kAlignment * kAlignment; }

// Returns the end of the run of wrong bytes that includes `last`. A run ends before kGap right
// bytes.
size_t endOfWrongRun(const uint8_t* expected, const uint8_t* actual, size_t last, size_t length) {
  size_t next = std::min(last + kGap, length - 1);
  while (next > last) {
    if (expected[next] == actual[next]) {
      --next;
    } else {
      last = next;
      next = std::min(last + kGap, length - 1);
    }
  }
  return last + 1;
}

class Checker {
 public:
  Checker(Workspace& workspace, const Task& task, platform::Handle& handle)
      : workspace_(workspace),
        task_(task),
        handle_(handle),
        keys_(task.key, workspace.request.kernel),
        chunkBytes_(static_cast<size_t>(
            std::min<uint64_t>(workspace.request.settings.bufferSize, task.length))) {
    const Settings& settings = workspace.request.settings;
    direct_ = !isStream(task) && settings.io != IoMode::kBuffered &&
              settings.bufferSize % kAlignment == 0 && task.position % kAlignment == 0 &&
              handle.setDirect(true);
  }

  std::optional<uint64_t> run() {
    if (task_.length > 0) {
      ring_.run(threadsFor(depth()), (task_.length + chunkBytes_ - 1) / chunkBytes_,
                [this](size_t thread, uint64_t index) { step(thread, index); });
    }
    uint8_t extra = 0;
    const bool goesOn = !difference_ && isStream(task_) && read(task_.length, &extra, 1) == 1;
    return goesOn ? task_.length : difference_;
  }

  bool isDirect() const { return direct_; }

  // The offset at which a stream ended, if a read reached its end.
  std::optional<uint64_t> end() const { return end_; }

  std::vector<ReadFault> takeFaults() { return std::move(faults_); }

 private:
  // Returns how many reads may run at once. Buffered reads overlap by the kernel's read-ahead.
  size_t depth() {
    const std::lock_guard lock(mutex_);
    return direct_ && handle_.allowsOverlap() ? workspace_.depthPolicy.depth() : 1;
  }

  // At a depth of 1, the other threads compare while one reads. Otherwise each does both in turn.
  size_t threadsFor(size_t depth) const {
    return std::max(depth, workspace_.threadPolicy.threads());
  }

  void recordRead(size_t length) {
    const std::lock_guard lock(mutex_);
    if (direct_) workspace_.recordRequest(length);
  }

  void step(size_t thread, uint64_t index) {
    const uint64_t offset = index * chunkBytes_;
    const auto length = static_cast<size_t>(std::min<uint64_t>(chunkBytes_, task_.length - offset));
    const size_t room = alignUp(chunkBytes_);
    uint8_t* actual = workspace_.buffers.get(thread, room + std::min(room, kComparedAtOnce));

    // Each page of the buffer is touched first. Otherwise btrfs would answer a direct read from the
    // cache.
    for (size_t page = 0; page < room; page += kAlignment) actual[page] = 0;

    // Reads always start in order, so that a spinning disk does not have to seek.
    Stopwatch stopwatch;
    ring_.awaitTurn(index);
    const size_t mostInFlight = depth();
    ring_.setThreads(threadsFor(mostInFlight));
    if (mostInFlight > 1) ring_.passTurn();
    const size_t present = read(offset, actual, length);
    recordRead(present);
    if (mostInFlight == 1) ring_.passTurn();

    const double waited = stopwatch.lap();
    const size_t same = countSame(offset, actual, present, actual + room);
    workspace_.threadPolicy.record(stopwatch.lap(), waited);
    workspace_.advance(same);
    if (same == length) return;
    noteDifference(offset + same);
    noteWrongRuns(offset + same, actual + same, present - same);
  }

  void noteDifference(uint64_t offset) {
    const std::lock_guard lock(mutex_);
    difference_ = std::min(difference_.value_or(offset), offset);
    firstWrong_ = *difference_;
    ring_.drain();
  }

  void noteFault(ReadFault fault) {
    if (!workspace_.request.settings.keepsGoing) return;
    const std::lock_guard lock(mutex_);
    faults_.push_back(std::move(fault));
  }

  void noteWrongRuns(uint64_t offset, const uint8_t* actual, size_t length) {
    if (!workspace_.request.settings.keepsGoing || length == 0) return;
    std::vector<uint8_t> rendered(length);
    task_.content->render(keys_, task_.start + offset, rendered.data(), length);
    const uint8_t* expected = rendered.data();
    size_t end = 0;
    for (size_t runs = 0; runs < kMostRunsInAChunk; ++runs) {
      const uint8_t* wrong = std::mismatch(actual + end, actual + length, expected + end).first;
      const auto first = static_cast<size_t>(wrong - actual);
      if (first == length) return;
      end = endOfWrongRun(expected, actual, first, length);
      noteFault({offset + first, end - first});
    }
  }

  // Reads `length` bytes. It gives fewer at the end of the input, after an earlier chunk has
  // differed, and, with keepsGoing, at an error.
  size_t read(uint64_t offset, uint8_t* buffer, size_t length) {
    size_t done = 0;
    while (done < length && offset < firstWrong_) {
      workspace_.control.throwIfCancelled();
      const bool direct = direct_;
      try {
        const size_t wanted = (direct ? alignUp(length) : length) - done;
        const auto count = handle_.read(task_.position + offset + done, buffer + done, wanted);
        if (count == size_t{0}) {
          if (isStream(task_) && !end_) end_ = offset + done;
          noteFault({offset + done, length - done});
          break;
        }
        done += count.value_or(0);
      } catch (const platform::SystemError& error) {
        if (direct && error.code == "EINVAL" && handle_.setDirect(false)) {
          direct_ = false;
        } else if (workspace_.request.settings.keepsGoing) {
          noteFault({offset + done, length - done, error});
          break;
        } else {
          throw;
        }
      }
    }
    return std::min(done, length);
  }

  size_t countSame(uint64_t offset, const uint8_t* actual, size_t length, uint8_t* expected) const {
    for (size_t done = 0; done < length; done += kComparedAtOnce) {
      const size_t piece = std::min(kComparedAtOnce, length - done);
      task_.content->render(keys_, task_.start + offset + done, expected, piece);
      if (std::memcmp(expected, actual + done, piece) != 0) {
        const uint8_t* first = std::mismatch(expected, expected + piece, actual + done).second;
        return static_cast<size_t>(first - actual);
      }
    }
    return length;
  }

  Workspace& workspace_;
  const Task& task_;
  platform::Handle& handle_;
  KeyStream keys_;
  size_t chunkBytes_;
  std::atomic<bool> direct_;
  std::optional<uint64_t> end_;
  Ring ring_;
  std::mutex mutex_;
  std::optional<uint64_t> difference_;
  std::vector<ReadFault> faults_;
  std::atomic<uint64_t> firstWrong_ = UINT64_MAX;  // A copy of difference_ that needs no lock.
};

}  // namespace

Outcome checkFile(Workspace& workspace, const Task& task, platform::Handle& handle) {
  Outcome outcome;
  Checker checker(workspace, task, handle);
  outcome.difference = checker.run();
  outcome.faults = checker.takeFaults();
  if (task.length > 0) outcome.io = checker.isDirect() ? IoUsed::kDirect : IoUsed::kBuffered;
  outcome.fileLength = isStream(task) ? checker.end() : handle.status().length;
  return outcome;
}

}  // namespace fastfill
