// A small file is mostly system calls, so each thread takes whole files.
#pragma once

#include "task.h"

namespace fastfill {

// How many tasks from `first` on are worth running side by side. May be 0.
size_t countSmallFiles(const Request& request, size_t first);

// As if in order: the attempts end with the first that does not succeed, and the new files that
// other threads had made beyond it are removed.
std::vector<Attempt> attemptSideBySide(const Request& request, Control& control, size_t first,
                                       size_t count);

}  // namespace fastfill
