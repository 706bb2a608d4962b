#include "descriptor.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

namespace fastfill::platform {

void fail(const char* syscall) {
  // The code is usually the errno number, which TypeScript names in the same way as for the Node
  // engine. These few get their names here, because the pipeline tests for them.
  if (errno == EFBIG) throw SystemError{"EFBIG", syscall};
  if (errno == EINVAL) throw SystemError{"EINVAL", syscall};
  if (errno == ENOSPC) throw SystemError{"ENOSPC", syscall};
  if (errno == EDQUOT) throw SystemError{"EDQUOT", syscall};
  throw SystemError{std::to_string(errno), syscall};
}

bool renameIfFree(const std::string& from, const std::string& to) {
  constexpr unsigned kNoReplace = 1;  // This is RENAME_NOREPLACE, which older C libraries lack.
  return ::syscall(SYS_renameat2, AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), kNoReplace) == 0;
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
  // Any other error means that there are no reflinks. File systems and sandboxes say that in many
  // ways.
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) fail("write");
  return false;
}

}  // namespace fastfill::platform
