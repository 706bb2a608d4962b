#pragma once

#include <sys/stat.h>

#include "../platform.h"

namespace fastfill::platform {

// Gives a new, private and empty file what belongs to the one that it will replace. Returns the
// Loss flags of what it could not. A refusal never opens the file wider than the old one was.
unsigned inheritAttributes(const std::string& oldPath, const struct stat& old, int fd);

}  // namespace fastfill::platform
