#pragma once

#include "descriptor.h"

namespace fastfill::platform {

// The name of a file that is not complete yet. Unless published, the file is removed.
class Draft {
 public:
  explicit Draft(Target target) : target_(std::move(target)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  Descriptor create();
  // `durable` says that the file has been flushed, and that its new link count must be too.
  void publish(Descriptor file, bool durable);

  unsigned lost() const { return lost_; }

 private:
  Descriptor createUnnamed(mode_t mode) const;
  void takeName(Descriptor& file);
  void renameWithoutReplacing();
  void announce() const;

  Target target_;
  unsigned lost_ = 0;
  bool named_ = false;  // whether draftPath is ours to remove
};

}  // namespace fastfill::platform
