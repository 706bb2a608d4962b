#pragma once

#include "workspace.h"

namespace fastfill {

struct WriteConditions {
  bool inMemory = false;
  // The file already has its length and its space, so writes need not wait for each other.
  bool preallocated = false;
};

// The one write loop: sends a task's content to a file or stream. Returns how most of it went.
IoUsed writeRange(Workspace& workspace, const Task& task, platform::Handle& handle,
                  WriteConditions conditions);

}  // namespace fastfill
