#pragma once

#include "workspace.h"

namespace fastfill {

// Runs one task in steps, in the order below. No step throws, and after a failure the later steps
// do nothing.
class TaskRun {
 public:
  TaskRun(const Request& request, size_t index)
      : task_(request.tasks[index]),
        needsRelease_(request.settings.holdLast && index + 1 == request.tasks.size()) {}

  void open(Control& control);
  // Fills or checks the file. It opens the file first if `open` has not been called.
  void transfer(Workspace& workspace);
  // Waits for Control::release, if this is the task that the request wants held.
  void awaitRelease(Control& control);
  // Completes the task. A new file gets its name here.
  void commit(Control& control);
  // Completes the task instead of `commit`, after the file has got its name with its folder.
  // `hasAllFiles` is empty if that folder could not be listed.
  void commitWithFolder(std::optional<bool> hasAllFiles);
  // Closes the file. A new file that has not got its name is removed.
  void close(Control& control);

  // Runs any other work for this task as a step, so that an exception becomes its failure.
  template <typename Step>
  void attempt(Step step);

  bool needsRelease() const { return needsRelease_; }
  bool isComplete() const { return complete_; }
  // Returns the path of a file that stays after `close`, and that no outcome accounts for.
  std::optional<std::string> leftover(bool isReported) const;
  bool hasOpened() const { return opened_; }
  // Whether this task's failure or difference means that later tasks must not run.
  bool endsJob() const { return failure_ || (outcome_.difference && !keepsGoing_); }
  const Outcome& outcome() const { return outcome_; }
  // Even a complete task has a failure if its name could not be made durable.
  const std::optional<platform::SystemError>& failure() const { return failure_; }

 private:
  using WritebackStep = void (platform::Handle::*)(uint64_t position, uint64_t length);

  void writeBackReplacement(Control& control, WritebackStep step);

  const Task& task_;
  bool needsRelease_;
  std::unique_ptr<platform::Handle> handle_;
  Outcome outcome_;
  std::optional<platform::SystemError> failure_;
  bool opened_ = false;
  bool keepsGoing_ = false;
  bool complete_ = false;
  bool temporaryStays_ = false;
};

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

}  // namespace fastfill
