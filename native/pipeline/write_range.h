#pragma once

#include "workspace.h"

namespace fastfill {

struct WriteConditions {
  bool inMemory = false;
  // Set if no write will make the file longer, so that writes need not wait for each other.
  bool hasFullLength = false;
};

// The write loop of the native engine. It sends a task's content to a file or stream, and returns
// how most of the bytes were written.
IoUsed writeRange(Workspace& workspace, const Task& task, platform::Handle& handle,
                  WriteConditions conditions);

}  // namespace fastfill
