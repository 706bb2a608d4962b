// The platform layer as a script. While a FakeDisk lives, every file that the core opens is its one
// file. It holds direct I/O to the rules that a real system has.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "platform/platform.h"

namespace fastfill::test {

struct Transfer {
  size_t number;  // from 0
  uint64_t position;
  size_t length;
  bool direct;
};

struct FakeDisk {
  FakeDisk();
  ~FakeDisk();

  bool hasDirect = true;
  bool hasReserve = true;
  bool reservesNothing = false;  // and says that it did, like ZFS
  bool ignoresResize = false;    // and says that it worked, like some mounts
  // Returns how many bytes move, or nothing for EINTR. It may throw, and runs on several threads.
  std::function<std::optional<size_t>(const Transfer&)> onTransfer;
  std::map<std::string, std::string> failing;  // from a call's or a file's name to its error code

  std::mutex mutex;
  std::vector<uint8_t> bytes;
  std::vector<std::string> names;  // under which it was published, in order
  std::set<std::string> folders;
  std::vector<std::string> renamedFolders;    // by their new names, in order
  std::map<std::string, size_t> entryCounts;  // any other folder cannot be listed
  size_t transfers = 0;
  uint64_t written = 0;
  uint64_t allocated = 0;
  uint64_t dirty = 0;
  uint64_t mostDirty = 0;
  size_t inFlight = 0;
  size_t mostInFlight = 0;
  std::atomic<int> openHandles = 0;
  bool flushed = false;
  bool published = false;
};

}  // namespace fastfill::test
