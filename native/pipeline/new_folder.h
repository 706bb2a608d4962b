#pragma once

#include <chrono>
#include <thread>

#include "../platform/platform.h"

namespace fastfill {

// A folder that is filled under a temporary name, and renamed when all of its files are complete.
// On a server, that takes one round trip for the folder, where naming takes two for each file.
// src/engine/node/new-folder.ts does the same.
class NewFolder {
 public:
  // Creates the temporary folder. `file` is any file of it.
  explicit NewFolder(const platform::Target& file)
      : path_(folderOf(file.path)), temporaryPath_(folderOf(file.temporaryPath)) {
    if (!platform::makeFolder(temporaryPath_)) throw platform::SystemError{"EEXIST", "mkdir"};
  }
  NewFolder(const NewFolder&) = delete;
  NewFolder& operator=(const NewFolder&) = delete;

  // The files that got no name must have been removed by now.
  ~NewFolder() {
    if (!isNamed_) removeTemporaryFolder();
    if (hasMadeFinal_.value_or(false)) platform::removeFolderIfEmpty(path_);
  }

  // Returns false if the folder could not be renamed, for whatever reason.
  bool takeName() {
    isNamed_ = platform::renameFolder(temporaryPath_, path_);
    return isNamed_;
  }

  // Returns how many files the folder holds under its final name, if it can be listed.
  std::optional<size_t> countFiles() const { return platform::countEntries(path_); }

  // Makes sure that a folder has the final name, so that files can be moved into it one by one.
  void makeUnderFinalName() {
    if (!hasMadeFinal_) hasMadeFinal_ = platform::makeFolder(path_);
  }

 private:
  // NFS keeps a removed file under a hidden name for a moment if a request for it is still under
  // way.
  void removeTemporaryFolder() const {
    constexpr std::chrono::milliseconds kLongestPause(512);
    std::chrono::milliseconds pause(1);
    for (; !platform::removeFolderIfEmpty(temporaryPath_) && pause <= kLongestPause; pause *= 2) {
      std::this_thread::sleep_for(pause);
    }
  }

  static std::string folderOf(const std::string& path) {
    return path.substr(0, path.rfind(platform::kSeparator));
  }

  std::string path_;
  std::string temporaryPath_;
  bool isNamed_ = false;
  std::optional<bool> hasMadeFinal_;  // Unset until it has been tried.
};

}  // namespace fastfill
