#pragma once

#include <sys/stat.h>

#include "descriptor.h"

namespace fastfill::platform {

// Manages the name of a file that is not complete yet. If takeName is never called, the file is
// removed.
class TemporaryFile {
 public:
  explicit TemporaryFile(const Target& target) : target_(target) {}
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  Descriptor create();
  // Reports delayed write errors. It closes `file`, unless that is still needed.
  void finish(Descriptor& file);
  // Gives the file its final name. Pass `durable` if it has been flushed, so that a late change of
  // its mode is too.
  void takeName(Descriptor& file, bool durable);
  void noteNamedWithFolder() { named_ = false; }
  void notifyWatchers() const;
  // Closes `file`, and removes the temporary name. Returns false if that name stays.
  bool remove(Descriptor& file, bool isEmpty);

  // Whether the file is at its temporary path.
  bool exists() const { return named_; }
  // Whether an old file had the final name when this file was created.
  bool isReplacement() const { return isReplacement_; }
  unsigned lost() const { return lost_; }

 private:
  Descriptor createUnnamed(mode_t mode) const;
  bool isSurelyUnchanged(const struct stat& old) const;
  Descriptor reopen() const;
  void renameWithoutReplacing();

  const Target& target_;
  struct stat old_ = {};  // The old file when its metadata was copied, which was at copiedAt_.
  timespec copiedAt_ = {};
  ino_t inode_ = 0;  // Set once the file has been closed, so that reopen can recognise it.
  unsigned lost_ = 0;
  bool isReplacement_ = false;
  bool named_ = false;   // Whether this file exists at temporaryPath.
  bool linked_ = false;  // Whether it got its final name by a hard link.
};

}  // namespace fastfill::platform
