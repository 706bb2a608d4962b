// A model of a network file system: a FUSE mount that shows a local folder, and answers every call
// that would go to a server only after a delay. Calls wait side by side, as they would on a
// network.
//   slow_mount FOLDER MICROSECONDS MOUNT_POINT
//
// Like many real ones, it has no unnamed files and cannot reserve space. Unlike them, it has no
// limit on bandwidth, and keeps no access lists.
#define FUSE_USE_VERSION 31
#include <dirent.h>
#include <fcntl.h>
#include <fuse3/fuse.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <string>
#include <thread>

namespace {

constexpr double kCachedSeconds = 30;

std::string backingFolder;
std::chrono::microseconds roundTrip;

std::string backing(const char* path) { return backingFolder + path; }
int descriptorOf(const fuse_file_info* file) { return static_cast<int>(file->fh); }

// Converts the result of a system call into a reply, which arrives one round trip later.
int delayed(long result) {
  const int reply = result < 0 ? -errno : static_cast<int>(result);
  std::this_thread::sleep_for(roundTrip);
  return reply;
}

int openFile(const char* path, mode_t mode, fuse_file_info* file) {
  const int fd = open(backing(path).c_str(), file->flags & ~O_DIRECT, mode);
  file->fh = static_cast<uint64_t>(fd);
  return delayed(fd < 0 ? fd : 0);
}

// The attributes of an existing file are free, because a server sends them with its other replies.
int readAttributes(const char* path, struct stat* out, fuse_file_info* file) {
  const int result = file ? fstat(descriptorOf(file), out) : lstat(backing(path).c_str(), out);
  return result == 0 ? 0 : delayed(result);
}

int listFolder(const char* path, void* out, fuse_fill_dir_t add, off_t, fuse_file_info*,
               fuse_readdir_flags) {
  DIR* folder = opendir(backing(path).c_str());
  if (folder == nullptr) return delayed(-1);
  while (const dirent* entry = readdir(folder)) add(out, entry->d_name, nullptr, 0, {});
  return delayed(closedir(folder));
}

fuse_operations operations() {
  using File = fuse_file_info*;
  using Path = const char*;
  fuse_operations all = {};
  all.init = [](fuse_conn_info*, fuse_config* config) -> void* {
    config->entry_timeout = kCachedSeconds;
    config->attr_timeout = kCachedSeconds;
    config->use_ino = 1;
    config->hard_remove = 1;
    return nullptr;
  };
  all.getattr = readAttributes;
  all.readdir = listFolder;
  all.create = openFile;
  all.open = [](Path path, File file) { return openFile(path, 0, file); };
  all.read = [](Path, char* out, size_t length, off_t offset, File file) {
    return delayed(pread(descriptorOf(file), out, length, offset));
  };
  all.write = [](Path, const char* data, size_t length, off_t offset, File file) {
    return delayed(pwrite(descriptorOf(file), data, length, offset));
  };
  all.truncate = [](Path path, off_t length, File file) {
    return delayed(file ? ftruncate(descriptorOf(file), length)
                        : truncate(backing(path).c_str(), length));
  };
  all.flush = [](Path, File) { return delayed(0); };
  all.fsync = [](Path, int, File) { return delayed(0); };
  all.release = [](Path, File file) { return close(descriptorOf(file)); };
  all.chmod = [](Path path, mode_t mode, File) {
    return delayed(chmod(backing(path).c_str(), mode));
  };
  all.mkdir = [](Path path, mode_t mode) { return delayed(mkdir(backing(path).c_str(), mode)); };
  all.rmdir = [](Path path) { return delayed(rmdir(backing(path).c_str())); };
  all.unlink = [](Path path) { return delayed(unlink(backing(path).c_str())); };
  all.rename = [](Path from, Path to, unsigned flags) {
    return delayed(
        renameat2(AT_FDCWD, backing(from).c_str(), AT_FDCWD, backing(to).c_str(), flags));
  };
  all.statfs = [](Path, struct statvfs* out) {
    return delayed(statvfs(backingFolder.c_str(), out));
  };
  return all;
}

}  // namespace

int main(int count, char** args) {
  if (count != 4) {
    std::fputs("Usage: slow_mount FOLDER MICROSECONDS MOUNT_POINT\n", stderr);
    return 2;
  }
  backingFolder = args[1];
  roundTrip = std::chrono::microseconds(std::stol(args[2]));
  char options[] = "-omax_threads=128,max_idle_threads=128";
  char* fuseArgs[] = {args[0], options, args[3]};
  const fuse_operations all = operations();
  return fuse_main(3, fuseArgs, &all, nullptr);
}
