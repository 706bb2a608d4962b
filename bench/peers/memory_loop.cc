// This machine's ceiling for filling a new buffer: huge pages, and memset on every core.
//   memory_loop BYTES
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <vector>

int main(int argc, char** argv) {
  constexpr size_t kSlice = 8 << 20;
  if (argc != 2) return 2;
  const size_t size = std::strtoull(argv[1], nullptr, 10);
  void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return 1;
  madvise(memory, size, MADV_HUGEPAGE);
  std::atomic<size_t> next = 0;
  const auto fillSlices = [&] {
    for (size_t offset; (offset = next.fetch_add(kSlice)) < size;) {
      std::memset(static_cast<char*>(memory) + offset, 'a', std::min(kSlice, size - offset));
    }
  };
  std::vector<std::thread> threads;
  while (threads.size() < std::thread::hardware_concurrency()) threads.emplace_back(fillSlices);
  for (std::thread& thread : threads) thread.join();
}
