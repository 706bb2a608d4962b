#include "write_range.h"

#include "chunk_source.h"
#include "io_policy.h"
#include "line_cutter.h"
#include "write_behind.h"

namespace fastfill {
namespace {

using platform::kAlignment;

// A shorter file is not tried with direct I/O, because the cache takes it before a trial could pay
// off.
constexpr uint64_t kShortestTried = 16 << 20;
// In a set that is too large for the cache, files from this length on use direct I/O.
constexpr uint64_t kShortestDirectInASet = 1 << 20;

bool outgrowsCache(const Settings& settings) { return settings.jobBytes > settings.dirtyLimit; }

bool mayGoDirect(const Settings& settings, const Task& task, WriteConditions conditions) {
  if (isStream(task) || conditions.inMemory || task.length < kAlignment || settings.stepBytes > 0 ||
      settings.bufferSize % kAlignment != 0 || task.position % kAlignment != 0) {
    return false;
  }
  // FUSE cuts even a single direct write into requests that run side by side.
  if (settings.mayNeedOrder && !conditions.hasFullLength) return false;
  if (settings.io != IoMode::kAuto) return settings.io == IoMode::kDirect;
  const uint64_t shortest = outgrowsCache(settings) ? kShortestDirectInASet : kShortestTried;
  return task.length >= shortest && settings.rate == 0;
}

class RangeWriter {
 public:
  RangeWriter(Workspace& workspace, const Task& task, platform::Handle& handle,
              WriteConditions conditions)
      : workspace_(workspace),
        settings_(workspace.request.settings),
        task_(task),
        handle_(handle),
        directUsable_(mayGoDirect(settings_, task, conditions)),
        source_(workspace, task, directUsable_ ? kAlignment : 1) {
    mayOverlap_ = directUsable_ && conditions.hasFullLength && handle.allowsOverlap();
    if (directUsable_ && settings_.io == IoMode::kAuto && task.length >= kShortestTried) {
      // A job that has to wait for the device anyway gains nothing from the cache, so it starts
      // direct.
      const bool waitsForDevice =
          settings_.sync || settings_.onServer || handle.needsWritebackBeforeNaming();
      const bool mayEndInCache = !waitsForDevice && task.length == settings_.jobBytes;
      policy_.emplace(waitsForDevice || outgrowsCache(settings_), task.length,
                      mayEndInCache ? settings_.dirtyLimit : 0);
    }
    if (!isStream(task) && !conditions.inMemory &&
        task.length > WriteBehind::shortestFile(workspace.dirtyLimit)) {
      writeBehind_.emplace(handle, workspace.dirtyLimit);
    }
  }

  IoUsed run() {
    started_ = Clock::now();
    ring_.run(threadsFor(depth()), source_.count(),
              [this](size_t thread, uint64_t index) { step(thread, index); });
    if (zeroCopyBytes_ > 0) return IoUsed::kSplice;
    return directBytes_ * 2 >= task_.length ? IoUsed::kDirect : IoUsed::kBuffered;
  }

 private:
  struct Route {
    bool direct;
    size_t inFlight;  // How many writes may run at once, counting this one.
  };

  // Returns how many direct writes may run at once.
  size_t depth() {
    const std::lock_guard lock(mutex_);
    return mayOverlap_ ? workspace_.depthPolicy.depth() : 1;
  }

  // Each write needs a thread. Generated content needs at least one more, to render meanwhile.
  size_t threadsFor(size_t depth) const {
    if (source_.tiled()) return depth;
    return std::clamp(depth + 1, workspace_.threadPolicy.threads(), workspace_.mostThreads());
  }

  void step(size_t thread, uint64_t index) {
    Stopwatch stopwatch;
    const Chunk chunk = source_.produce(thread, index);
    const double computed = stopwatch.lap();
    ring_.awaitTurn(index);
    if (settings_.stepBytes > 0) return writeInLines(chunk);
    workspace_.limiter.admit(chunk.length, workspace_.control);
    const Route route = prepare(chunk, index);
    workspace_.threadPolicy.record(computed, stopwatch.lap());
    if (route.inFlight > 1) ring_.passTurn();
    const bool direct = write(chunk, route.direct);
    record(chunk, direct);
    if (route.inFlight == 1) {
      if (!direct && writeBehind_) writeBehind_->wrote(task_.position + chunk.offset, chunk.length);
      ring_.passTurn();
    }
  }

  // The thread keeps its turn for all steps of its chunk.
  void writeInLines(const Chunk& chunk) {
    const std::string_view text(reinterpret_cast<const char*>(chunk.data), chunk.length);
    const bool isLast = chunk.offset + chunk.length == task_.length;
    lineCutter_.cut(text, isLast, [this](std::string_view step, size_t cost) {
      workspace_.limiter.admit(cost, workspace_.control);
      const auto* data = reinterpret_cast<const uint8_t*>(step.data());
      write({bytesInLines_, data, step.size(), false, false}, false);
      if (writeBehind_) writeBehind_->wrote(task_.position + bytesInLines_, step.size());
      bytesInLines_ += step.size();
    });
    ring_.passTurn();
  }

  // Waits until the chunk may be written, and switches the handle to direct or buffered I/O for it.
  Route prepare(const Chunk& chunk, uint64_t index) {
    const size_t mostInFlight = depth();
    ring_.setThreads(threadsFor(mostInFlight));
    ring_.awaitCompleted(index - std::min<uint64_t>(index, mostInFlight - 1));
    std::unique_lock lock(mutex_);
    const bool direct = chunk.aligned && directUsable_ && (!policy_ || policy_->wantsDirect());
    const bool solo = !direct || (policy_ && policy_->wantsSoloWrite());
    if (direct != direct_ || solo) {
      lock.unlock();
      ring_.awaitCompleted(index);
      lock.lock();
      switchTo(direct && directUsable_);
    }
    if (chunk.unchanging != offeredZeroCopy_) {
      offeredZeroCopy_ = chunk.unchanging;
      zeroCopy_ = handle_.setZeroCopy(offeredZeroCopy_) && offeredZeroCopy_;
    }
    return {direct_, direct_ && !solo ? mostInFlight : 1};
  }

  void switchTo(bool direct) {
    if (direct == direct_) return;
    if (handle_.setDirect(direct)) {
      direct_ = direct;
    } else if (direct) {
      directUsable_ = false;
    } else {
      throw platform::SystemError{"EIO", "write"};
    }
  }

  // Writes a whole chunk. Returns whether it really was written with direct I/O.
  bool write(const Chunk& chunk, bool direct) {
    for (size_t done = 0; done < chunk.length;) {
      workspace_.control.throwIfCancelled();
      try {
        const auto written = handle_.write(task_.position + chunk.offset + done, chunk.data + done,
                                           chunk.length - done);
        if (written == size_t{0}) throw platform::SystemError{"EIO", "write"};
        done += written.value_or(0);
        workspace_.advance(written.value_or(0));
      } catch (const platform::SystemError& error) {
        // EINVAL ends direct I/O. Some file systems refuse it only in a write, and a short write
        // leaves the rest unaligned.
        if (!direct || error.code != "EINVAL") throw;
        const std::lock_guard lock(mutex_);
        direct = directUsable_ = false;
        switchTo(false);
      }
    }
    return direct;
  }

  void record(const Chunk& chunk, bool direct) {
    const std::lock_guard lock(mutex_);
    if (direct) directBytes_ += chunk.length;
    if (zeroCopy_) zeroCopyBytes_ += chunk.length;
    if (policy_) policy_->record(direct, chunk.length, secondsSince(started_));
    if (direct && mayOverlap_) {
      workspace_.recordRequest(chunk.length);
    } else if (chunk.aligned) {
      workspace_.depthPolicy.restart();
    }
  }

  Workspace& workspace_;
  const Settings& settings_;
  const Task& task_;
  platform::Handle& handle_;
  bool directUsable_;
  ChunkSource source_;
  bool mayOverlap_;
  Ring ring_;
  Clock::time_point started_;

  // Only the thread whose turn it is uses these three.
  std::optional<WriteBehind> writeBehind_;
  LineCutter lineCutter_ = LineCutter(settings_);
  uint64_t bytesInLines_ = 0;

  std::mutex mutex_;  // Guards directUsable_, the depth policy and all members below.
  std::optional<IoPolicy> policy_;
  bool direct_ = false;
  bool offeredZeroCopy_ = false;
  bool zeroCopy_ = false;
  uint64_t directBytes_ = 0;
  uint64_t zeroCopyBytes_ = 0;
};

}  // namespace

IoUsed writeRange(Workspace& workspace, const Task& task, platform::Handle& handle,
                  WriteConditions conditions) {
  return RangeWriter(workspace, task, handle, conditions).run();
}

}  // namespace fastfill
