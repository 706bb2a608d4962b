#pragma once

#include <sys/types.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "../platform.h"

namespace fastfill::platform {

// Throws the current errno as a SystemError.
[[noreturn]] void fail(const char* syscall);

template <typename Call>
int retryInterrupted(Call call) {
  int result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// Converts the result of read(2) or write(2) into that of Handle::read or Handle::write.
inline std::optional<size_t> transferred(ssize_t result, const char* syscall) {
  if (result >= 0) return static_cast<size_t>(result);
  if (errno == EINTR || errno == EAGAIN) return std::nullopt;
  fail(syscall);
}

// Returns a path through which an open file can be linked or opened again.
inline std::string procPath(int fd) { return "/proc/self/fd/" + std::to_string(fd); }

// Renames unless the new name is taken. On failure it returns false, and errno is set.
bool renameIfFree(const std::string& from, const std::string& to);

class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() {
    if (fd_ >= 0) ::close(fd_);
  }

  // Opens a file. On failure the result is false, and errno is set.
  static Descriptor open(const std::string& path, int flags, mode_t mode = 0666);

  Descriptor duplicate() const;

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

  void flush() const {
    if (retryInterrupted([&] { return ::fsync(fd_); }) != 0) fail("fsync");
  }

  // See Handle::cloneRange.
  bool cloneRange(uint64_t from, uint64_t to, uint64_t length) const;

  // Closes the file, and throws if that fails. NFS and quota errors may not appear before this
  // call. EINTR is no failure, because Linux has closed the descriptor by then.
  void close() {
    if (::close(std::exchange(fd_, -1)) != 0 && errno != EINTR) fail("close");
  }

 private:
  int fd_;
};

}  // namespace fastfill::platform
