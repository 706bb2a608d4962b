#include "job.h"

#include "workspace.h"

namespace fastfill {
namespace {

using platform::Access;

bool isCheck(const Task& task) {
  return task.target.access == Access::kRead || task.target.access == Access::kReadStream;
}

std::unique_ptr<platform::Handle> open(const Task& task, Control& control) {
  control.throwIfCancelled();
  if (!isStream(task)) return platform::openFile(task.target);
  for (;; control.sleep(0.01)) {
    if (auto stream = platform::openStream(task.target)) return stream;
  }
}

Outcome transfer(Workspace& workspace, const Task& task, platform::Handle& handle) {
  const Control::Interruptible interruptible(workspace.control, handle);
  if (isCheck(task)) return checkFile(workspace, task, handle);
  const Outcome outcome = fillFile(workspace, task, handle);
  if (workspace.request.settings.sync) handle.flush();
  return outcome;
}

Outcome runTask(Workspace& workspace, const Task& task, platform::Handle& handle) {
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

Report runRequest(const Request& request, Control& control) {
  Report report;
  try {
    report.outcomes.reserve(request.tasks.size());
    Workspace workspace(request, control);
    for (const Task& task : request.tasks) {
      const Clock::time_point started = Clock::now();
      const std::unique_ptr<platform::Handle> handle = open(task, control);
      report.opened = true;
      report.outcomes.push_back(runTask(workspace, task, *handle));
      report.outcomes.back().seconds = secondsSince(started);
      report.opened = false;
      if (report.outcomes.back().difference) break;
    }
  } catch (const platform::SystemError& error) {
    report.failure = error;
  } catch (const std::bad_alloc&) {
    report.failure = {"ENOMEM", "mmap"};
  } catch (const std::exception&) {
    report.failure = {"EINVAL", "render"};
  }
  return report;
}

Job::Job(Request request, std::function<void()> notify)
    : control_(std::move(notify)), thread_([this, owned = std::move(request)] {
        report_ = runRequest(owned, control_);
        ended_ = true;
        control_.notify();
      }) {}

const Report* Job::report() {
  if (!ended_) return nullptr;
  if (thread_.joinable()) thread_.join();
  return &report_;
}

void Job::stop() {
  // Again and again: an interruption is lost if it comes just before the call that it should end.
  while (report() == nullptr) {
    control_.cancel();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace fastfill
