#pragma once

#include <sys/stat.h>

#include "../platform.h"

namespace fastfill::platform {

// Gives a new file the owner, mode, flags and attributes that the old one has now. Returns the
// kLost flags for what it could not copy. Whatever fails, the new file never allows more access
// than the old one did. Where that cannot be ensured, it throws ERR_ACL.
unsigned inheritAttributes(const std::string& oldPath, const struct stat& old, int fd);

}  // namespace fastfill::platform
