#include "task.h"

namespace fastfill {
namespace {

constexpr double kSecondsBetweenLooksForReader = 0.01;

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
