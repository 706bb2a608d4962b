#pragma once

#include <sys/types.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "../platform.h"

namespace fastfill::platform {

// Throws errno as a SystemError.
[[noreturn]] void fail(const char* syscall);

template <typename Call>
int retryInterrupted(Call call) {
  int result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

// Turns the result of a read or write into that of Handle's.
inline std::optional<size_t> transferred(ssize_t result, const char* syscall) {
  if (result >= 0) return static_cast<size_t>(result);
  if (errno == EINTR || errno == EAGAIN) return std::nullopt;
  fail(syscall);
}

// A name through which the open file can be linked or opened again.
inline std::string procPath(int fd) { return "/proc/self/fd/" + std::to_string(fd); }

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

  // Invalid on failure, with errno set.
  static Descriptor open(const std::string& path, int flags, mode_t mode = 0666);

  Descriptor duplicate() const;

  int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

  void flush() const {
    if (retryInterrupted([&] { return ::fsync(fd_); }) != 0) fail("fsync");
  }

  // As Handle::cloneRange.
  bool cloneRange(uint64_t from, uint64_t to, uint64_t length) const;

  // NFS and quota errors may first show here. After EINTR, Linux has closed the descriptor.
  void close() {
    if (::close(std::exchange(fd_, -1)) != 0 && errno != EINTR) fail("close");
  }

 private:
  int fd_;
};

}  // namespace fastfill::platform
