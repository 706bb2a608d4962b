#include "task.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace fastfill {
namespace {

constexpr double kSecondsBetweenLooksForReader = 0.01;
// Writeback is awaited in steps of this size, so that a cancellation is noticed soon on a slow
// device.
constexpr uint64_t kWrittenBackAtOnce = 16 << 20;
constexpr size_t kSmallFile = 1 << 20;
// The seconds between two looks at a file's length. They add up to more than a mount's usual cache.
constexpr double kFirstPause = 0.01, kLongestPause = 1.5;

std::unique_ptr<platform::Handle> openTarget(const Task& task, Control& control) {
  control.throwIfCancelled();
  if (!isStream(task)) return platform::openFile(task.target);
  while (true) {
    if (auto stream = platform::openStream(task.target)) return stream;
    control.sleep(kSecondsBetweenLooksForReader);
  }
}

Outcome fillOrCheck(Workspace& workspace, const Task& task, platform::Handle& handle) {
  std::optional<Control::Interruptible> interruptible;
  if (workspace.isAlone) interruptible.emplace(workspace.control, handle);
  if (isCheck(task)) return checkFile(workspace, task, handle);
  const Outcome outcome = fillFile(workspace, task, handle);
  // Mountpoint for Amazon S3 stores an empty file only after it has been closed, unless flushed.
  const Settings& settings = workspace.request.settings;
  if (settings.sync || (settings.mayNeedOrder && task.length == 0)) handle.flush();
  return outcome;
}

bool hasRightLength(const Task& task, std::optional<uint64_t> stored) {
  if (!stored) return true;
  const uint64_t end = task.position + task.length;
  const bool isPart = task.target.access == platform::Access::kPart;
  return isPart ? task.length == 0 || *stored >= end : *stored == end;
}

// Asks a mount for the length of the finished file, because some accept calls and ignore them.
void confirmLength(Workspace& workspace, const Task& task, platform::Handle& handle) {
  const Settings& settings = workspace.request.settings;
  if (!settings.onServer && !settings.mayNeedOrder) return;
  // A small new file has its length from its one write, or from a resize that has been checked.
  if (isAtomic(task) && task.length <= std::min(settings.bufferSize, kSmallFile)) return;
  // A mount may go on showing the old length for a moment after the file is closed.
  for (double pause = kFirstPause; !hasRightLength(task, handle.storedLength()); pause *= 2) {
    if (pause > kLongestPause) throw platform::SystemError{"ERR_WRONG_LENGTH", "fstat"};
    workspace.control.sleep(pause);
  }
}

}  // namespace

// Writes back the data of a file that replaces another. If the rename reached the disk first, a
// power cut would leave zeros in place of the old file. No flush is needed, because the journal
// keeps the two in order. Starting and awaiting are separate steps, so that the files of a set go
// to the device together.
void TaskRun::writeBackReplacement(Control& control, WritebackStep step) {
  const bool hasData =
      outcome_.allocation == Allocation::kWritten || outcome_.allocation == Allocation::kCloned;
  if (!hasData || !handle_->needsWritebackBeforeNaming()) return;
  for (uint64_t done = 0; done < task_.length; done += kWrittenBackAtOnce) {
    control.throwIfCancelled();
    std::invoke(step, *handle_, done, std::min(kWrittenBackAtOnce, task_.length - done));
  }
}

void TaskRun::open(Control& control) {
  attempt([&] {
    handle_ = openTarget(task_, control);
    opened_ = true;
  });
}

void TaskRun::transfer(Workspace& workspace) {
  if (!opened_) open(workspace.control);
  attempt([&] {
    const double secondsToOpen = outcome_.seconds;
    outcome_ = fillOrCheck(workspace, task_, *handle_);
    outcome_.seconds += secondsToOpen;
    if (isCheck(task_)) return;
    writeBackReplacement(workspace.control, &platform::Handle::startWriteback);
    if (task_.target.temporary != platform::Temporary::kAny) {
      writeBackReplacement(workspace.control, &platform::Handle::awaitWriteback);
    }
    handle_->finish();
    confirmLength(workspace, task_, *handle_);
  });
  keepsGoing_ = workspace.request.settings.keepsGoing;
  if (keepsGoing_ && failure_ && failure_->code != "ECANCELED") {
    outcome_.difference = 0;
    outcome_.faults = {{0, task_.length, failure_}};
    failure_.reset();
  }
}

void TaskRun::awaitRelease(Control& control) {
  if (!failure_ && std::exchange(needsRelease_, false)) control.hold();
}

void TaskRun::commitWithFolder(std::optional<bool> hasAllFiles) {
  handle_->noteNamedWithFolder();
  attempt([&] {
    if (hasAllFiles == false) throw platform::SystemError{"ENOENT", "fstat"};
    if (!hasAllFiles) handle_->storedLength();  // This throws if the file is missing.
    complete_ = true;
  });
}

void TaskRun::commit(Control& control) {
  attempt([&] {
    if (!isCheck(task_)) {
      writeBackReplacement(control, &platform::Handle::awaitWriteback);
      control.throwIfCancelled();
      handle_->takeName();
      outcome_.lost = handle_->lost();
    }
    complete_ = true;
  });
}

void TaskRun::close(Control& control) {
  if (complete_ && !isCheck(task_)) attempt([&] { handle_->afterNaming(); });
  if (handle_) temporaryStays_ = !handle_->removeTemporary();
  handle_.reset();
  control.noteClosedTask();
}

std::optional<std::string> TaskRun::leftover(bool isReported) const {
  if (temporaryStays_) return task_.target.temporaryPath;
  const bool isBegunInPlace = opened_ && task_.target.access == platform::Access::kInPlace;
  if (isBegunInPlace && !isReported) return task_.target.path;
  return std::nullopt;
}

}  // namespace fastfill
