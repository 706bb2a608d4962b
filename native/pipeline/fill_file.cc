// Gives an open file its content: as a hole, as reserved space, as shared blocks, or by writing.
#include "write_range.h"

namespace fastfill {
namespace {

using platform::Access;
using platform::Handle;
using platform::Status;

constexpr uint64_t kReservedAtOnce = uint64_t{16} << 30;
constexpr uint64_t kReservedAtOnceInMemory = 64 << 20;

// In steps, to answer a cancellation: a file system in memory clears each page that it reserves.
bool reserve(Control& control, const Task& task, Handle& file, bool inMemory, bool keepLength) {
  const uint64_t step = inMemory ? kReservedAtOnceInMemory : kReservedAtOnce;
  for (uint64_t done = 0; done < task.length; done += step) {
    control.throwIfCancelled();
    if (!file.reserve(task.position + done, std::min(step, task.length - done), keepLength)) {
      return false;
    }
  }
  return true;
}

// Returns nothing if the zeros must be written after all.
std::optional<Allocation> zeroWithoutWriting(Workspace& workspace, const Task& task, Handle& file) {
  const Status before = file.status();
  const bool holdsOldBytes = before.length > task.position;
  if (holdsOldBytes && !file.punchHole(task.position, task.length)) return std::nullopt;

  if (workspace.request.settings.allocation == Allocation::kSparse) {
    // Parts all set the full length, so that none can shorten what another made.
    const bool isPart = task.target.access == Access::kPart;
    const uint64_t length = isPart ? task.content->size : task.length;
    file.resize(length);
    return file.status().allocated < length ? Allocation::kSparse : Allocation::kReserved;
  }
  // ZFS agrees to reserve, and does not.
  if (reserve(workspace.control, task, file, before.inMemory, false) &&
      file.status().allocated >= task.length) {
    return Allocation::kReserved;
  }
  return std::nullopt;
}

// Space that is reserved first lies in one piece, and writes to it can overlap.
bool preallocate(Workspace& workspace, const Task& task, Handle& file, const Status& status) {
  const Preallocation mode = workspace.request.settings.preallocation;
  // On these, reserving is a second pass over every page.
  if (mode == Preallocation::kNever || status.inMemory || status.reservesByWriting) return false;
  const bool grows = task.target.access == Access::kInPlace;
  try {
    return reserve(workspace.control, task, file, false, grows) && !grows;
  } catch (const platform::SystemError& error) {
    // Writing may succeed all the same: XFS wants free space even for blocks that the file has.
    if (mode == Preallocation::kRequired || error.code == "EFBIG") throw;
    return false;
  }
}

Outcome fill(Workspace& workspace, const Task& task, Handle& handle) {
  const Settings& settings = workspace.request.settings;
  const Allocation wanted = isStream(task) ? Allocation::kWritten : settings.allocation;
  if (task.length == 0) return {IoUsed::kNone, wanted};

  if (wanted != Allocation::kWritten) {
    if (const auto allocation = zeroWithoutWriting(workspace, task, handle)) {
      workspace.advance(task.length);
      return {IoUsed::kNone, *allocation};
    }
  }
  const bool clones = settings.cloneSource > 0 && !isStream(task);
  return clones ? cloneFile(workspace, task, handle) : writeFile(workspace, task, handle);
}

}  // namespace

Outcome writeFile(Workspace& workspace, const Task& task, Handle& handle) {
  WriteConditions conditions;
  if (!isStream(task) && task.length > workspace.request.settings.bufferSize) {
    handle.checkReplaceable();
    const Status status = handle.status();
    conditions = {status.inMemory, preallocate(workspace, task, handle, status)};
  }
  return {writeRange(workspace, task, handle, conditions), Allocation::kWritten};
}

Outcome fillFile(Workspace& workspace, const Task& task, Handle& handle) {
  const uint64_t bytesBefore = workspace.bytes;
  try {
    return fill(workspace, task, handle);
  } catch (...) {
    if (task.target.access != Access::kInPlace) throw;
    try {
      handle.resize(workspace.bytes - bytesBefore);  // frees what was only reserved
    } catch (const platform::SystemError&) {
      // The first error is the one to report.
    }
    throw;
  }
}

}  // namespace fastfill
