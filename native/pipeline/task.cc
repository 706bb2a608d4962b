#include "task.h"

#include <algorithm>
#include <functional>

namespace fastfill {
namespace {

constexpr double kSecondsBetweenLooksForReader = 0.01;
// Small enough that a cancellation is answered soon, even on a slow device.
constexpr uint64_t kWrittenBackAtOnce = 16 << 20;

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
  if (workspace.request.settings.sync) handle.flush();
  return outcome;
}

}  // namespace

// A replacement's data must be on the device before its rename can be, or a power cut would leave
// a file of zeros in the old one's place. The journal keeps the two in order without a flush.
// Starting and awaiting are apart, so that the files of a set travel to the device together.
void TaskRun::writeBackReplacement(Control& control, WritebackStep step) {
  const bool hasData =
      outcome_.allocation == Allocation::kWritten || outcome_.allocation == Allocation::kCloned;
  if (!hasData || !handle_->needsWritebackBeforeNaming()) return;
  for (uint64_t done = 0; done < task_.length; done += kWrittenBackAtOnce) {
    control.throwIfCancelled();
    std::invoke(step, *handle_, done, std::min(kWrittenBackAtOnce, task_.length - done));
  }
}

template <typename Step>
void TaskRun::attempt(Step step) {
  if (failure_) return;
  const Clock::time_point started = Clock::now();
  try {
    step();
  } catch (const platform::SystemError& error) {
    failure_ = error;
  } catch (const std::bad_alloc&) {
    failure_ = {"ENOMEM", "mmap"};
  } catch (const std::exception&) {
    failure_ = {"EINVAL", "render"};
  }
  outcome_.seconds += secondsSince(started);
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
    const Request& request = workspace.request;
    if (request.settings.holdLast && &task_ == &request.tasks.back()) workspace.control.hold();
    handle_->finish();
  });
  keepsGoing_ = workspace.request.settings.keepsGoing;
  if (keepsGoing_ && failure_ && failure_->code != "ECANCELED") {
    outcome_.difference = 0;
    outcome_.faults = {{0, task_.length, failure_}};
    failure_.reset();
  }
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

void TaskRun::close() {
  if (complete_ && !isCheck(task_)) attempt([&] { handle_->afterNaming(); });
  handle_.reset();
}

}  // namespace fastfill
