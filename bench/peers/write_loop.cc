// This machine's ceiling: nothing but fallocate and large writes of one buffer of huge pages.
//   write_loop FILE BYTES LINE_FILE direct|fresh|uring|buffered|dontcache IN_FLIGHT [sync]
// `fresh` is like `direct`, but each thread fills a buffer of its own before each write. That is
// the least work that any generated content needs. BYTES is a multiple of 4096.
#include <fcntl.h>
#include <liburing.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>
#include <string>
#include <thread>
#include <vector>

namespace {

constexpr size_t kHugePage = 2 << 20;
constexpr size_t kBuffer = 2 * kHugePage;
constexpr int kDontCache = 0x80;  // RWF_DONTCACHE, from Linux 6.14

void must(bool done, const char* call) {
  if (done) return;
  std::perror(call);
  std::exit(1);
}

char* hugeBuffer() {
  auto* buffer = static_cast<char*>(std::aligned_alloc(kHugePage, kBuffer));
  madvise(buffer, kBuffer, MADV_HUGEPAGE);
  return buffer;
}

struct Loop {
  int fd;
  size_t size;
  char* buffer;
  size_t step;
  size_t freshPiece;  // 0, or how much of `buffer` is copied again and again to fill another
  std::atomic<size_t> next = 0;

  size_t lengthAt(size_t offset) const { return std::min(step, size - offset); }

  void write(int flags) {
    char* own = freshPiece > 0 ? hugeBuffer() : buffer;
    for (size_t offset; (offset = next.fetch_add(step)) < size;) {
      for (size_t at = 0; freshPiece > 0 && at < step; at += freshPiece) {
        std::memcpy(own + at, buffer, freshPiece);
      }
      const iovec piece = {own, lengthAt(offset)};
      must(pwritev2(fd, &piece, 1, offset, flags) == static_cast<ssize_t>(piece.iov_len), "write");
    }
  }

  void writeThroughRing(unsigned depth) {
    io_uring ring;
    const iovec whole = {buffer, kBuffer};
    must(io_uring_queue_init(depth, &ring, 0) == 0, "io_uring_setup");
    must(io_uring_register_buffers(&ring, &whole, 1) == 0, "io_uring_register");
    for (size_t written = 0, running = 0; written < size; --running) {
      for (; running < depth && next < size; ++running, next += step) {
        io_uring_prep_write_fixed(io_uring_get_sqe(&ring), fd, buffer, lengthAt(next), next, 0);
      }
      io_uring_cqe* done;
      io_uring_submit(&ring);
      must(io_uring_wait_cqe(&ring, &done) == 0 && done->res > 0, "io_uring write");
      written += done->res;
      io_uring_cqe_seen(&ring, done);
    }
  }
};

}  // namespace

int main(int count, char** args) {
  must(count >= 6, "arguments");
  const std::string way = args[4];
  const int inFlight = std::stoi(args[5]);
  std::ifstream lineFile(args[3]);
  const std::string line(std::istreambuf_iterator<char>(lineFile), {});

  char* buffer = hugeBuffer();
  const size_t step = kBuffer - kBuffer % (line.size() * 4096);
  for (size_t at = 0; at < step; at += line.size()) line.copy(buffer + at, line.size());

  const int direct = way == "direct" || way == "fresh" || way == "uring" ? O_DIRECT : 0;
  Loop loop = {open(args[1], O_WRONLY | O_CREAT | O_EXCL | direct, 0666), std::stoul(args[2]),
               buffer, step, way == "fresh" ? line.size() * 512 : 0};
  must(loop.fd >= 0 && fallocate(loop.fd, 0, 0, loop.size) == 0, "open");
  if (way == "uring") {
    loop.writeThroughRing(inFlight);
  } else {
    std::vector<std::thread> threads(inFlight);
    for (auto& thread : threads) {
      thread = std::thread(&Loop::write, &loop, way == "dontcache" ? kDontCache : 0);
    }
    for (auto& thread : threads) thread.join();
  }
  must(count == 6 || fsync(loop.fd) == 0, "fsync");
  must(close(loop.fd) == 0, "close");
}
