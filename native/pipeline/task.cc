#include "task.h"

namespace fastfill {
namespace {

std::unique_ptr<platform::Handle> open(const Task& task, Control& control) {
  control.throwIfCancelled();
  if (!isStream(task)) return platform::openFile(task.target);
  for (;; control.sleep(0.01)) {
    if (auto stream = platform::openStream(task.target)) return stream;
  }
}

Outcome transfer(Workspace& workspace, const Task& task, platform::Handle& handle) {
  std::optional<Control::Interruptible> interruptible;
  if (workspace.isAlone) interruptible.emplace(workspace.control, handle);
  if (isCheck(task)) return checkFile(workspace, task, handle);
  const Outcome outcome = fillFile(workspace, task, handle);
  if (workspace.request.settings.sync) handle.flush();
  return outcome;
}

Outcome run(Workspace& workspace, const Task& task, platform::Handle& handle) {
  Outcome outcome = transfer(workspace, task, handle);
  if (isCheck(task)) return outcome;
  const Request& request = workspace.request;
  if (request.settings.holdLast && &task == &request.tasks.back()) workspace.control.hold();
  workspace.control.throwIfCancelled();
  handle.finish();
  outcome.lost = handle.lost();
  return outcome;
}

}  // namespace

Attempt attempt(Workspace& workspace, const Task& task) {
  Attempt result;
  try {
    const Clock::time_point started = Clock::now();
    const std::unique_ptr<platform::Handle> handle = open(task, workspace.control);
    result.opened = true;
    result.outcome = run(workspace, task, *handle);
    result.outcome->seconds = secondsSince(started);
  } catch (const platform::SystemError& error) {
    result.failure = error;
  } catch (const std::bad_alloc&) {
    result.failure = {"ENOMEM", "mmap"};
  } catch (const std::exception&) {
    result.failure = {"EINVAL", "render"};
  }
  return result;
}

}  // namespace fastfill
