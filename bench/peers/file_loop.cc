// The system calls that fastfill makes for each small file, on two threads, and nothing else.
//   file_loop FOLDER COUNT
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>

namespace {

void must(bool done, const char* call) {
  if (done) return;
  std::perror(call);
  std::exit(1);
}

void makeFiles(const std::string& folder, int first, int count) {
  static const char zeros[4096] = {};
  const size_t digits = std::to_string(count).size();
  for (int index = first; index <= count; index += 2) {
    const std::string number = std::to_string(index);
    const std::string path = folder + "/f" + std::string(digits - number.size(), '0') + number;
    const int fd = open(folder.c_str(), O_WRONLY | O_TMPFILE, 0666);
    must(fd >= 0 && pwrite(fd, zeros, sizeof zeros, 0) == sizeof zeros, "write");
    must(close(dup(fd)) == 0, "close");
    if (linkat(fd, "", AT_FDCWD, path.c_str(), AT_EMPTY_PATH) != 0) {
      const std::string self = "/proc/self/fd/" + std::to_string(fd);
      must(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0, "link");
    }
    must(close(open(path.c_str(), O_WRONLY)) == 0 && close(fd) == 0, "close");
  }
}

}  // namespace

int main(int count, char** args) {
  must(count == 3 && mkdir(args[1], 0777) == 0, "mkdir");
  std::thread second(makeFiles, args[1], 2, std::stoi(args[2]));
  makeFiles(args[1], 1, std::stoi(args[2]));
  second.join();
}
