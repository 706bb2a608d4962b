// A small file is mostly system calls, so each thread takes whole files.
#pragma once

#include "task.h"

namespace fastfill {

// How many tasks from `first` on are worth running side by side. May be 0.
size_t countSmallFiles(const Request& request, size_t first);

// Files are written side by side, but take their names strictly in order. So the complete runs
// are always the first, and a failure leaves nothing to undo. Files in place have their names from
// the start, and some beyond a failure may stay.
std::vector<TaskRun> runSideBySide(const Request& request, Control& control, size_t first,
                                   size_t count);

}  // namespace fastfill
