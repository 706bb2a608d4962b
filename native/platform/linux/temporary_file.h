#pragma once

#include "descriptor.h"

namespace fastfill::platform {

// The name of a file that is not complete yet. Unless published, the file is removed.
class TemporaryFile {
 public:
  explicit TemporaryFile(Target target) : target_(std::move(target)) {}
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  Descriptor create();
  // `durable` says that the file has been flushed, and that a change of its mode must be too.
  void takeName(Descriptor& file, bool durable);
  void notifyWatchers() const;

  // Whether an old file had the name when this one was created.
  bool isReplacement() const { return isReplacement_; }
  unsigned lost() const { return lost_; }

 private:
  Descriptor createUnnamed(mode_t mode) const;
  void renameWithoutReplacing();

  Target target_;
  unsigned lost_ = 0;
  bool isReplacement_ = false;
  bool named_ = false;   // whether temporaryPath is ours to remove
  bool linked_ = false;  // whether it got its final name by a hard link
};

}  // namespace fastfill::platform
