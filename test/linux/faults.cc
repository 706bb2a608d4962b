// Preloaded into Node, this makes system calls on files in the working folder fail, for either
// engine. FAULTS lists them as NAME=ERRNO. At exit it prints how many bytes were written.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

namespace {

constexpr off_t kFirstFailingOffset = 2 << 20;
constexpr off_t kBadBytes = 12 << 10;
constexpr off_t kRealCapacity = 3 << 20;
constexpr size_t kShortWrite = 100003;

std::atomic<long long> written = 0;
std::atomic<unsigned> writes = 0;

template <typename Function>
Function* real(Function*, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

// Sets errno if the fault is listed.
bool fails(const char* name) {
  const char* entry = std::strstr(std::getenv("FAULTS"), (" " + std::string(name) + "=").c_str());
  if (entry != nullptr) errno = std::atoi(std::strchr(entry, '=') + 1);
  return entry != nullptr;
}

bool isOurs(int fd) {
  char path[PATH_MAX] = {}, folder[PATH_MAX] = {};
  const std::string link = "/proc/self/fd/" + std::to_string(fd);
  return readlink(link.c_str(), path, sizeof path - 1) > 0 && getcwd(folder, sizeof folder) &&
         std::string(path).rfind(folder + std::string("/"), 0) == 0;
}

int flagsOf(int fd) { return static_cast<int>(real(syscall, "syscall")(SYS_fcntl, fd, F_GETFL)); }

int closeOrFail(int fd) {
  const bool wrote = isOurs(fd) && (flagsOf(fd) & O_ACCMODE) != O_RDONLY;
  const auto result = static_cast<int>(real(syscall, "syscall")(SYS_close, fd));
  return wrote && fails("close") ? -1 : result;
}

struct Arguments {
  long values[6];
  explicit Arguments(va_list list) {
    for (long& value : values) value = va_arg(list, long);
  }
};

__attribute__((destructor)) void report() { std::printf("%lld\n", written.load()); }

}  // namespace

extern "C" {

ssize_t pwrite64(int fd, const void* data, size_t length, off_t offset) {
  if (!isOurs(fd)) return real(pwrite64, "pwrite64")(fd, data, length, offset);
  if (offset >= kFirstFailingOffset && fails("write")) return -1;
  if ((flagsOf(fd) & O_DIRECT) != 0 && fails("directWrite")) return -1;
  if (writes++ % 2 == 0 && fails("everyOtherWrite")) return -1;
  if (fails("wraps")) {
    length = std::min<size_t>(length, kRealCapacity - offset % kRealCapacity);
    real(pwrite64, "pwrite64")(fd, data, length, offset % kRealCapacity);
  }
  if (fails("shortWrite")) length = std::min(length, kShortWrite);
  const ssize_t result = real(pwrite64, "pwrite64")(fd, data, length, offset);
  written += std::max<ssize_t>(result, 0);
  return result;
}

// The blocks from 2 MiB to 2 MiB + 12 KiB cannot be read. A drive that wraps round holds 3 MiB.
ssize_t pread64(int fd, void* data, size_t length, off_t offset) {
  if (!isOurs(fd)) return real(pread64, "pread64")(fd, data, length, offset);
  const bool isBad = offset < kFirstFailingOffset + kBadBytes &&
                     offset + static_cast<off_t>(length) > kFirstFailingOffset;
  if (isBad && fails("read")) return -1;
  if (!fails("wraps")) return real(pread64, "pread64")(fd, data, length, offset);
  length = std::min<size_t>(length, kRealCapacity - offset % kRealCapacity);
  return real(pread64, "pread64")(fd, data, length, offset % kRealCapacity);
}

int open64(const char* path, int flags, ...) {
  va_list list;
  va_start(list, flags);
  const Arguments rest(list);
  va_end(list);
  if ((flags & O_TMPFILE) == O_TMPFILE && fails("tmpfile")) return -1;
  if ((flags & O_DIRECT) != 0 && fails("direct")) return -1;
  return real(open64, "open64")(path, flags, rest.values[0]);
}

int fcntl64(int fd, int command, ...) {
  va_list list;
  va_start(list, command);
  const Arguments rest(list);
  va_end(list);
  if (command == F_SETFL && (rest.values[0] & O_DIRECT) != 0 && fails("direct")) return -1;
  return real(fcntl64, "fcntl64")(fd, command, rest.values[0]);
}

// libuv closes through this.
long syscall(long number, ...) noexcept {
  va_list list;
  va_start(list, number);
  const Arguments rest(list);
  va_end(list);
  const long* v = rest.values;
  if (number == SYS_close) return closeOrFail(static_cast<int>(v[0]));
  if (number == SYS_renameat2 && fails("renameat2")) return -1;
  return real(syscall, "syscall")(number, v[0], v[1], v[2], v[3], v[4], v[5]);
}

int close(int fd) { return closeOrFail(fd); }

int fsync(int fd) {
  return fails(isOurs(fd) ? "fsync" : "folderSync") ? -1 : real(fsync, "fsync")(fd);
}

int fallocate64(int fd, int mode, off_t offset, off_t length) {
  if (fails("hollowFallocate")) return ftruncate(fd, offset + length);  // as ZFS does
  return fails("fallocate") ? -1 : real(fallocate64, "fallocate64")(fd, mode, offset, length);
}

int fstatfs64(int fd, struct statfs64* volume) noexcept {
  const int result = real(fstatfs64, "fstatfs64")(fd, volume);
  if (fails("fat")) volume->f_type = 0x4d44;
  return result;
}

int link(const char* from, const char* to) noexcept {
  return fails("link") ? -1 : real(link, "link")(from, to);
}

int rename(const char* from, const char* to) noexcept {
  return fails("rename") ? -1 : real(rename, "rename")(from, to);
}

ssize_t vmsplice(int fd, const iovec* pages, size_t count, unsigned flags) {
  return fails("vmsplice") ? -1 : real(vmsplice, "vmsplice")(fd, pages, count, flags);
}

}  // extern "C"
