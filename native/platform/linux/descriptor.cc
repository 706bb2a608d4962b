#include "descriptor.h"

#include <fcntl.h>

namespace fastfill::platform {

void fail(const char* syscall) {
  // A number, for TypeScript to name from Node's table: the Node engine's errors go the same way.
  // The core itself acts on these two.
  if (errno == EFBIG) throw SystemError{"EFBIG", syscall};
  throw SystemError{errno == EINVAL ? "EINVAL" : std::to_string(errno), syscall};
}

Descriptor Descriptor::open(const std::string& path, int flags, mode_t mode) {
  return Descriptor(
      retryInterrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode); }));
}

}  // namespace fastfill::platform
