#pragma once

#include "workspace.h"

namespace fastfill {

struct Attempt {
  std::optional<Outcome> outcome;
  std::optional<platform::SystemError> failure;
  bool opened = false;

  // Whether the job goes on after it.
  bool succeeded() const { return outcome && !outcome->difference; }
};

// Opens, fills or checks, and closes one file. Never throws.
Attempt attempt(Workspace& workspace, const Task& task);

}  // namespace fastfill
