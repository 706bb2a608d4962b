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
constexpr off_t kBlock = 4096;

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

// For a fault that passes: it strikes only the first `times` calls that ask.
bool failsAtFirst(const char* name, std::atomic<int>& calls, int times = 1) {
  return fails(name) && calls++ < times;
}

bool isOurs(int fd) {
  char path[PATH_MAX] = {}, folder[PATH_MAX] = {};
  const std::string link = "/proc/self/fd/" + std::to_string(fd);
  return readlink(link.c_str(), path, sizeof path - 1) > 0 && getcwd(folder, sizeof folder) &&
         std::string(path).rfind(folder + std::string("/"), 0) == 0;
}

// The look at the other descriptors changes errno.
bool hasOtherFileOpen(int fd) {
  constexpr int kMostDescriptors = 64;
  for (int other = 0; other < kMostDescriptors; ++other) {
    if (other != fd && isOurs(other)) return true;
  }
  return false;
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
  static std::atomic<int> firstWrites = 0;
  if (failsAtFirst("writeOnce", firstWrites)) return -1;
  if (fails("crowded") && hasOtherFileOpen(fd) && fails("crowded")) return -1;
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

// The blocks from 2 MiB to 2 MiB + 12 KiB cannot be read, or the first of them fails for a moment.
// A drive that wraps round holds 3 MiB.
ssize_t pread64(int fd, void* data, size_t length, off_t offset) {
  if (!isOurs(fd)) return real(pread64, "pread64")(fd, data, length, offset);
  const off_t end = offset + static_cast<off_t>(length);
  const bool isBad = offset < kFirstFailingOffset + kBadBytes && end > kFirstFailingOffset;
  static std::atomic<int> errors = 0, ends = 0, wrongReads = 0;
  if (isBad && failsAtFirst("readOnce", errors)) return -1;
  if (isBad && failsAtFirst("readThrice", errors, 3)) return -1;
  if (isBad && failsAtFirst("endOnce", ends)) return 0;
  if (isBad && fails("read")) return -1;
  const bool holdsFirstBadBlock = offset <= kFirstFailingOffset && end > kFirstFailingOffset;
  if (holdsFirstBadBlock && failsAtFirst("wrongOnce", wrongReads)) {
    const ssize_t count = real(pread64, "pread64")(fd, data, length, offset);
    char* block = static_cast<char*>(data) + (kFirstFailingOffset - offset);
    std::transform(block, block + kBlock, block,
                   [](char byte) { return static_cast<char>(~byte); });
    return count;
  }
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
  static std::atomic<int> opens = 0, creations = 0;
  const bool creates = (flags & O_CREAT) != 0 && std::strstr(path, ".partial") != nullptr;
  if (creates && (failsAtFirst("createThrice", creations, 3) || fails("create"))) return -1;
  const bool readsData = (flags & O_ACCMODE) == O_RDONLY && std::strstr(path, ".data") != nullptr;
  if (readsData && failsAtFirst("openOnce", opens)) return -1;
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

int statfs64(const char* path, struct statfs64* volume) noexcept {
  const int result = real(statfs64, "statfs64")(path, volume);
  if (fails("nfs")) volume->f_type = 0x6969;
  return result;
}

int link(const char* from, const char* to) noexcept {
  return fails("link") ? -1 : real(link, "link")(from, to);
}

int unlink(const char* path) noexcept {
  return fails("unlink") ? -1 : real(unlink, "unlink")(path);
}

int rename(const char* from, const char* to) noexcept {
  static std::atomic<int> renames = 0;
  if (failsAtFirst("renameOnce", renames)) return -1;
  return fails("rename") ? -1 : real(rename, "rename")(from, to);
}

ssize_t vmsplice(int fd, const iovec* pages, size_t count, unsigned flags) {
  return fails("vmsplice") ? -1 : real(vmsplice, "vmsplice")(fd, pages, count, flags);
}

}  // extern "C"
