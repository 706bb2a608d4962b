// Writes to and reads from pipes, sockets, terminals and devices. No call here blocks for long, so
// a stalled peer cannot prevent a cancellation. The flags of an inherited descriptor are never
// changed, because other processes share them.
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>

#include <algorithm>
#include <climits>

#include "descriptor.h"

namespace fastfill::platform {
namespace {

constexpr int kWaitMilliseconds = 20;
constexpr int kPipeBytes = 1 << 20;  // By default, an ordinary user cannot make a pipe larger.

bool isTerminalMaster(int fd) {
  unsigned number = 0;
  return ::ioctl(fd, TIOCGPTN, &number) == 0;
}

class Stream final : public Handle {
 public:
  // If `owned` is not open, the stream uses the descriptor `inherited`.
  Stream(Descriptor owned, int inherited, bool writing) : owned_(std::move(owned)) {
    fd_ = owned_ ? owned_.get() : inherited;
    struct stat info = {};
    if (::fstat(fd_, &info) != 0) fail("open");
    type_ = info.st_mode & S_IFMT;
    if (type_ == S_IFIFO && ::fcntl(fd_, F_GETPIPE_SZ) < kPipeBytes) {
      ::fcntl(fd_, F_SETPIPE_SZ, kPipeBytes);
    }
    if (writing && !owned_ && (type_ == S_IFIFO || ::isatty(fd_))) {
      // The stream is opened again to get a non-blocking descriptor. For a terminal's master side,
      // that would create a new terminal instead.
      if (!isTerminalMaster(fd_)) owned_ = Descriptor::open(procPath(fd_), O_WRONLY | O_NONBLOCK);
      if (owned_) fd_ = owned_.get();
      mayBlock_ = !owned_;
    }
  }

  std::optional<size_t> write(uint64_t, const uint8_t* data, size_t length) override {
    if (mayBlock_ && !zeroCopy_) {
      if (!ready(POLLOUT)) return std::nullopt;
      length = std::min<size_t>(length, PIPE_BUF);  // poll guarantees only this much room.
    }
    const std::optional<size_t> written = transferred(send(data, length), "write");
    if (!written) ready(POLLOUT);
    return written;
  }

  std::optional<size_t> read(uint64_t, uint8_t* data, size_t length) override {
    if (!ready(POLLIN)) return std::nullopt;
    return transferred(::read(fd_, data, length), "read");
  }

  bool setZeroCopy(bool on) override {
    // An empty vmsplice moves nothing, but shows whether a sandbox forbids the call.
    zeroCopy_ = on && type_ == S_IFIFO && ::vmsplice(fd_, nullptr, 0, SPLICE_F_NONBLOCK) == 0;
    return zeroCopy_ == on;
  }

 private:
  ssize_t send(const uint8_t* data, size_t length) const {
    if (zeroCopy_) {
      const iovec pages = {const_cast<uint8_t*>(data), length};
      return ::vmsplice(fd_, &pages, 1, SPLICE_F_NONBLOCK);
    }
    if (type_ == S_IFSOCK) return ::send(fd_, data, length, MSG_DONTWAIT | MSG_NOSIGNAL);
    return ::write(fd_, data, length);
  }

  bool ready(short event) const {
    pollfd watched = {fd_, event, 0};
    return ::poll(&watched, 1, kWaitMilliseconds) > 0;
  }

  Descriptor owned_;
  int fd_;
  mode_t type_;
  bool mayBlock_ = false;
  bool zeroCopy_ = false;
};

bool isFifo(const std::string& path) {
  struct stat info = {};
  return ::stat(path.c_str(), &info) == 0 && S_ISFIFO(info.st_mode);
}

}  // namespace

std::unique_ptr<Handle> openStream(const Target& target) {
  const bool writing = target.access == Access::kWriteStream;
  Descriptor owned;
  if (target.descriptor < 0) {
    // O_APPEND is needed because a path like /proc/123/fd/1 may lead to a regular file.
    owned = Descriptor::open(target.path, (writing ? O_WRONLY | O_APPEND : O_RDONLY) | O_NONBLOCK);
    if (!owned && errno == ENXIO && isFifo(target.path)) return nullptr;
    if (!owned) fail("open");
  }
  return std::make_unique<Stream>(std::move(owned), target.descriptor, writing);
}

}  // namespace fastfill::platform
