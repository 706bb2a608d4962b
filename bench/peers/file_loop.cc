// Makes files of 4 KiB that are complete or absent, with the system calls for that and nothing
// else. Unlike fastfill, it writes zeros, and names the files in no particular order.
//   file_loop ROOT WAY THREADS COUNT [FILES_IN_A_FOLDER]
//
// WAY is `unnamed`, the calls that fastfill makes on a local disk, or `renamed`, the usual way on a
// server. With FILES_IN_A_FOLDER it makes a tree, and each thread takes one folder at a time.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>
#include <vector>

namespace {

void must(bool done, const char* call) {
  if (done) return;
  std::perror(call);
  std::exit(1);
}

int createAndWrite(const std::string& path, int flags) {
  static const char zeros[4096] = {};
  const int fd = open(path.c_str(), O_WRONLY | flags, 0666);
  must(fd >= 0 && pwrite(fd, zeros, sizeof zeros, 0) == sizeof zeros, "write");
  return fd;
}

void makeUnnamed(const std::string& folder, const std::string& path) {
  const int fd = createAndWrite(folder, O_TMPFILE);
  // Closing reports a delayed write error.
  must(close(dup(fd)) == 0, "close");
  if (linkat(fd, "", AT_FDCWD, path.c_str(), AT_EMPTY_PATH) != 0) {
    const std::string self = "/proc/self/fd/" + std::to_string(fd);
    must(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0, "link");
  }
  // Opening the file by its name notifies programs that watch the folder.
  must(close(open(path.c_str(), O_WRONLY)) == 0 && close(fd) == 0, "close");
}

void makeRenamed(const std::string& /*folder*/, const std::string& path) {
  const std::string temporary = path + ".partial";
  must(close(createAndWrite(temporary, O_CREAT | O_EXCL)) == 0, "close");
  must(renameat2(AT_FDCWD, temporary.c_str(), AT_FDCWD, path.c_str(), RENAME_NOREPLACE) == 0,
       "rename");
}

}  // namespace

int main(int argumentCount, char** args) {
  must(argumentCount >= 5 && mkdir(args[1], 0777) == 0, "mkdir");
  const std::string root = args[1];
  const auto makeFile = args[2] == std::string("unnamed") ? makeUnnamed : makeRenamed;
  const int count = std::stoi(args[4]);
  const size_t digits = std::to_string(count).size();
  const bool isTree = argumentCount > 5;
  const int step = isTree ? std::stoi(args[5]) : 1;

  std::atomic<int> next = 1;
  const auto makeFiles = [&] {
    for (int first = next.fetch_add(step); first <= count; first = next.fetch_add(step)) {
      const std::string folder = isTree ? root + "/" + std::to_string(first) : root;
      if (isTree) must(mkdir(folder.c_str(), 0777) == 0, "mkdir");
      for (int index = first; index < first + step && index <= count; ++index) {
        const std::string number = std::to_string(index);
        makeFile(folder, folder + "/f" + std::string(digits - number.size(), '0') + number);
      }
    }
  };
  std::vector<std::thread> threads(std::stoul(args[3]));
  for (std::thread& thread : threads) thread = std::thread(makeFiles);
  for (std::thread& thread : threads) thread.join();
}
