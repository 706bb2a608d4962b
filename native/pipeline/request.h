// A request to the engine, and the outcome of each task. src/engine/engine.ts explains the fields.
#pragma once

#include "../content/generator.h"
#include "../platform/platform.h"

namespace fastfill {

enum class IoMode { kAuto, kDirect, kBuffered };
enum class IoUsed { kNone, kDirect, kBuffered, kSplice };
enum class Allocation { kWritten, kReserved, kSparse, kCloned };

enum class Preallocation { kHint, kRequired, kNever };

struct Task {
  platform::Target target;
  std::shared_ptr<const Content> content;
  Key key;
  uint64_t start;
  uint64_t length;
  uint64_t position;
};

struct Group {
  size_t first;
  size_t end;
};

struct Settings {
  Allocation allocation = Allocation::kWritten;
  IoMode io = IoMode::kAuto;
  size_t bufferSize = 4 << 20;
  size_t threads = 2;
  size_t mostThreads = 2;
  size_t inFlight = 2;
  size_t mostInFlight = 2;
  size_t filesAtOnce = 1;
  size_t mostFilesAtOnce = 1;
  bool onServer = false;
  bool mayNeedOrder = false;
  bool createsInTurn = false;
  uint64_t cloneSource = 0;
  uint64_t jobBytes = 0;
  uint64_t rate = 0;
  size_t stepBytes = 0;
  size_t stepLines = 0;
  uint64_t dirtyLimit = 256 << 20;
  bool sync = false;
  bool keepsGoing = false;
  Preallocation preallocation = Preallocation::kHint;
  // If set, the job waits for Control::release before it names the last file.
  bool holdLast = false;
};

struct Request {
  AesKernel kernel;
  std::vector<Task> tasks;
  Settings settings;
  std::vector<Group> groups = {};
};

struct ReadFault {
  uint64_t offset;
  uint64_t length;
  std::optional<platform::SystemError> error = {};
};

struct Outcome {
  IoUsed io = IoUsed::kNone;
  Allocation allocation = Allocation::kWritten;
  std::optional<uint64_t> difference = {};
  std::optional<uint64_t> fileLength = {};
  double seconds = 0;
  unsigned lost = 0;
  std::vector<ReadFault> faults = {};
};

inline bool isCheck(const Task& task) {
  return task.target.access == platform::Access::kRead ||
         task.target.access == platform::Access::kReadStream;
}

inline bool isAtomic(const Task& task) { return task.target.access == platform::Access::kAtomic; }

inline bool isStream(const Task& task) {
  return task.target.access == platform::Access::kWriteStream ||
         task.target.access == platform::Access::kReadStream;
}

}  // namespace fastfill
