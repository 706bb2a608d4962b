#pragma once

#include "workspace.h"

namespace fastfill {

// One task, run in four steps. No step throws, and each does nothing after a failure.
class TaskRun {
 public:
  explicit TaskRun(const Task& task) : task_(task) {}

  void open(Control& control);
  // Fills or checks the file, and opens it first if need be.
  void transfer(Workspace& workspace);
  // Makes the task complete: a new file takes its name here.
  void commit(Control& control);
  // A new file that has no name yet vanishes.
  void close();

  bool isComplete() const { return complete_; }
  bool hasOpened() const { return opened_; }
  // Whether later tasks must not run.
  bool endsJob() const { return failure_ || (outcome_.difference && !keepsGoing_); }
  const Outcome& outcome() const { return outcome_; }
  // A complete task has one if its name could not be made durable.
  const std::optional<platform::SystemError>& failure() const { return failure_; }

 private:
  using WritebackStep = void (platform::Handle::*)(uint64_t position, uint64_t length);

  template <typename Step>
  void attempt(Step step);
  void writeBackReplacement(Control& control, WritebackStep step);

  const Task& task_;
  std::unique_ptr<platform::Handle> handle_;
  Outcome outcome_;
  std::optional<platform::SystemError> failure_;
  bool opened_ = false;
  bool keepsGoing_ = false;
  bool complete_ = false;
};

}  // namespace fastfill
