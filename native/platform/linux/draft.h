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
  void publish(Descriptor file);

 private:
  Descriptor createUnnamed(mode_t mode) const;
  void renameWithoutReplacing();

  Target target_;
  bool named_ = false;  // whether draftPath is ours to remove
};

}  // namespace fastfill::platform
