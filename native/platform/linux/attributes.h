#pragma once

#include <sys/stat.h>

#include "../platform.h"

namespace fastfill::platform {

// Gives a new file the owner, mode, flags and attributes that the old one has now. Returns the
// kLost flags of what it could not. A refusal never opens the file wider than the old one was.
unsigned inheritAttributes(const std::string& oldPath, const struct stat& old, int fd);

}  // namespace fastfill::platform
