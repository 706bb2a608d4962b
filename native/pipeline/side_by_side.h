// Runs many files at the same time. That keeps all cores busy with small files, whose cost is
// mostly system calls, and it hides the round trips to a server. Each thread takes one group of
// consecutive files at a time. src/job/groups.ts decides the groups.
#pragma once

#include "task.h"

namespace fastfill {

// Runs groups that follow one another without a gap, and returns the run of each of their tasks.
//
// Files are written at the same time, but get their names strictly in order. So the complete files
// are always the first ones, and a failure leaves nothing to undo. With --in-place, files have
// their names from the start, and some after a failure may remain.
std::vector<TaskRun> runSideBySide(const Request& request, Control& control,
                                   const std::vector<Group>& groups);

}  // namespace fastfill
