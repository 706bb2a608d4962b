// Fills an open file with its content: by leaving a hole, by reserving space, by cloning, or by
// writing.
#include "write_range.h"

namespace fastfill {
namespace {

using platform::Access;
using platform::Handle;
using platform::Status;

constexpr uint64_t kReservedAtOnce = uint64_t{16} << 30;
constexpr uint64_t kReservedAtOnceInMemory = 64 << 20;

// Reserves space in steps, so that a cancellation is noticed. That matters for tmpfs, which clears
// each page.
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

// Sets the file's length. Returns false if the mount refuses to, as rclone does. Any other problem
// makes a write fail too.
bool tryResize(Handle& file, uint64_t length) {
  try {
    file.resize(length);
    return true;
  } catch (const platform::SystemError& error) {
    if (error.code == "EFBIG" || error.code == "ENOSPC" || error.code == "EDQUOT") throw;
    return false;
  }
}

// Tries to provide zeros as a hole or as reserved space. Returns nothing if they must be written
// instead.
std::optional<Allocation> zeroWithoutWriting(Workspace& workspace, const Task& task, Handle& file) {
  const Status before = file.status();
  const bool holdsOldBytes = before.length > task.position;
  if (holdsOldBytes && !file.punchHole(task.position, task.length)) return std::nullopt;

  if (workspace.request.settings.allocation == Allocation::kSparse) {
    // Every --part sets the length of the whole file, so that none cuts off what another has
    // written.
    const bool isPart = task.target.access == Access::kPart;
    const uint64_t length = isPart ? task.content->size : task.length;
    if (!tryResize(file, length)) return std::nullopt;
    const Status after = file.status();
    if (after.length != length) return std::nullopt;
    // Punching a hole marks the file as sparse on an SMB server, or fails if it has no holes.
    const bool isHole = after.guessesAllocated ? file.punchHole(task.position, task.length)
                                               : after.allocated < length;
    return isHole ? Allocation::kSparse : Allocation::kReserved;
  }
  if (!reserve(workspace.control, task, file, before.inMemory, false)) return std::nullopt;
  // The result is checked because ZFS reports success without reserving anything.
  const Status after = file.status();
  if (after.allocated < task.length || after.length < task.position + task.length) {
    return std::nullopt;
  }
  return Allocation::kReserved;
}

// Reserves the space before writing, which keeps the file in one piece. Returns whether that was to
// give the file its full length, so that its writes may overlap.
bool preallocate(Workspace& workspace, const Task& task, Handle& file, const Status& status) {
  const Preallocation mode = workspace.request.settings.preallocation;
  // On tmpfs and FAT, reserving would write every page a second time.
  if (mode == Preallocation::kNever || status.inMemory || status.reservesByWriting) return false;
  const bool grows = task.target.access == Access::kInPlace;
  try {
    return reserve(workspace.control, task, file, false, grows) && !grows;
  } catch (const platform::SystemError& error) {
    // The writes may still succeed. XFS, for one, wants free space even to reserve blocks that the
    // file has.
    if (mode == Preallocation::kRequired || error.code == "EFBIG") throw;
    return false;
  }
}

// Where no space can be reserved, a hole of the full length still lets the writes overlap. Only a
// temporary file gets one, because a failure must not leave gaps in a file that stays.
bool extendAsHole(Workspace& workspace, const Task& task, Handle& file, const Status& status) {
  const Settings& settings = workspace.request.settings;
  const bool hasHoles = status.hasHoles || settings.onServer || settings.mayNeedOrder;
  const bool wouldOverlap =
      settings.io != IoMode::kBuffered && file.allowsOverlap() && workspace.depthPolicy.most() > 1;
  if (!hasHoles || !wouldOverlap || !isAtomic(task)) return false;
  return tryResize(file, task.position + task.length);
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
    conditions.inMemory = status.inMemory;
    const bool hasAskedForLength = preallocate(workspace, task, handle, status) ||
                                   extendAsHole(workspace, task, handle, status);
    // Some mounts accept a new length, and ignore it.
    conditions.hasFullLength =
        hasAskedForLength && handle.status().length >= task.position + task.length;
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
      // This frees the space that was reserved but not written.
      handle.resize(workspace.bytes - bytesBefore);
    } catch (const platform::SystemError&) {
      // This error is dropped, because the first one is the cause to report.
    }
    throw;
  }
}

}  // namespace fastfill
