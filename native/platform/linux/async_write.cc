#include "async_write.h"

#include <linux/aio_abi.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <map>
#include <mutex>

namespace fastfill::platform {
namespace {

constexpr unsigned kMostInFlight = 256;

// The process has one queue, and keeps it, because destroying one takes tens of milliseconds.
class Queue {
 public:
  Queue() {
    if (::syscall(SYS_io_setup, kMostInFlight, &context_) != 0) context_ = 0;
  }

  // Returns false if the kernel does not take the request, as in a sandbox that forbids these
  // calls.
  bool submit(iocb& request) const {
    iocb* requests[] = {&request};
    return context_ != 0 && ::syscall(SYS_io_submit, context_, 1L, requests) == 1;
  }

  // Returns the request's result: a number of bytes, or a negated errno. One of the waiting threads
  // at a time collects a result from the kernel, which may be for any of them.
  int64_t await(const iocb& request) {
    const auto key = reinterpret_cast<uintptr_t>(&request);
    std::unique_lock lock(mutex_);
    while (true) {
      collected_.wait(lock, [&] { return results_.count(key) > 0 || !isCollecting_; });
      if (const auto found = results_.extract(key)) return found.mapped();
      isCollecting_ = true;
      lock.unlock();
      io_event event = {};
      const bool hasEvent = ::syscall(SYS_io_getevents, context_, 1L, 1L, &event, nullptr) == 1;
      lock.lock();
      if (hasEvent) results_[event.obj] = event.res;
      isCollecting_ = false;
      collected_.notify_all();
    }
  }

 private:
  aio_context_t context_ = 0;
  std::mutex mutex_;
  std::condition_variable collected_;
  std::map<uint64_t, int64_t> results_;  // By the address of the request.
  bool isCollecting_ = false;
};

}  // namespace

ssize_t writeWithoutFileLock(int fd, const uint8_t* data, size_t length, uint64_t position) {
  static Queue queue;
  iocb request = {};
  request.aio_lio_opcode = IOCB_CMD_PWRITE;
  request.aio_fildes = static_cast<uint32_t>(fd);
  request.aio_buf = reinterpret_cast<uintptr_t>(data);
  request.aio_nbytes = length;
  request.aio_offset = static_cast<int64_t>(position);
  if (!queue.submit(request)) return ::pwrite(fd, data, length, static_cast<off_t>(position));
  const int64_t result = queue.await(request);
  if (result >= 0) return result;
  errno = static_cast<int>(-result);
  return -1;
}

}  // namespace fastfill::platform
