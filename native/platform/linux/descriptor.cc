#include "descriptor.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <sys/ioctl.h>

namespace fastfill::platform {

void fail(const char* syscall) {
  // A number, for TypeScript to name from Node's table: the Node engine's errors go the same way.
  // The core itself acts on these three.
  if (errno == EFBIG) throw SystemError{"EFBIG", syscall};
  if (errno == EINVAL) throw SystemError{"EINVAL", syscall};
  if (errno == EMFILE) throw SystemError{"EMFILE", syscall};
  throw SystemError{std::to_string(errno), syscall};
}

Descriptor Descriptor::open(const std::string& path, int flags, mode_t mode) {
  return Descriptor(
      retryInterrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode); }));
}

Descriptor Descriptor::duplicate() const {
  Descriptor copy(::fcntl(fd_, F_DUPFD_CLOEXEC, 0));
  if (!copy) fail("close");
  return copy;
}

bool Descriptor::cloneRange(uint64_t from, uint64_t to, uint64_t length) const {
  const Descriptor source = open(procPath(fd_), O_RDONLY);
  file_clone_range range = {source.get(), from, length, to};
  if (retryInterrupted([&] { return ::ioctl(fd_, FICLONERANGE, &range); }) == 0) return true;
  // File systems and sandboxes have many ways to say that they have no reflinks.
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) fail("write");
  return false;
}

}  // namespace fastfill::platform
