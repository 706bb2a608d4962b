#pragma once

#include <map>
#include <string>
#include <vector>

#include "../platform/platform.h"

namespace fastfill {

// The folders that running jobs have created. A terminated worker thread runs no more JavaScript to
// remove the empty ones, but Node still calls this destructor, after the jobs have stopped.
class FoldersToRemove {
 public:
  FoldersToRemove() = default;
  FoldersToRemove(const FoldersToRemove&) = delete;
  FoldersToRemove& operator=(const FoldersToRemove&) = delete;

  // The newest folders are removed first, because they may lie inside older ones.
  ~FoldersToRemove() {
    for (auto owner = byOwner_.rbegin(); owner != byOwner_.rend(); ++owner) {
      const std::vector<std::string>& folders = owner->second;
      for (auto folder = folders.rbegin(); folder != folders.rend(); ++folder) {
        platform::removeFolderIfEmpty(*folder);
      }
    }
  }

  void add(uint64_t owner, std::string folder) { byOwner_[owner].push_back(std::move(folder)); }
  void forget(uint64_t owner) { byOwner_.erase(owner); }

 private:
  std::map<uint64_t, std::vector<std::string>> byOwner_;
};

}  // namespace fastfill
