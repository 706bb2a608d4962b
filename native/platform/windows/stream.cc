#include "win32.h"

namespace fastfill::platform {
namespace {

class Stream final : public Handle {
 public:
  explicit Stream(const Target& target) {
    const bool writing = target.access == Access::kWriteStream;
    if (target.path.empty()) {
      handle_ = GetStdHandle(writing ? STD_OUTPUT_HANDLE : STD_INPUT_HANDLE);
      return;
    }
    const std::wstring path = widen(target.path);
    owned_ = OwnedHandle(CreateFileW(path.c_str(), writing ? GENERIC_WRITE : GENERIC_READ,
                                     FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0,
                                     nullptr));
    if (!owned_) fail("open");
    handle_ = owned_.get();
  }

  std::optional<size_t> write(uint64_t, const uint8_t* data, size_t length) override {
    DWORD written = 0;
    if (WriteFile(handle_, data, transferLength(length), &written, nullptr)) return written;
    if (GetLastError() != ERROR_OPERATION_ABORTED) fail("write");
    return std::nullopt;
  }

  std::optional<size_t> read(uint64_t, uint8_t* data, size_t length) override {
    DWORD count = 0;
    if (ReadFile(handle_, data, transferLength(length), &count, nullptr)) return count;
    const DWORD error = GetLastError();
    if (error == ERROR_BROKEN_PIPE || error == ERROR_HANDLE_EOF) return 0;
    if (error != ERROR_OPERATION_ABORTED) fail("read");
    return std::nullopt;
  }

  void interrupt() override { CancelIoEx(handle_, nullptr); }

 private:
  OwnedHandle owned_;
  HANDLE handle_;
};

}  // namespace

std::unique_ptr<Handle> openStream(const Target& target) {
  return std::make_unique<Stream>(target);
}

}  // namespace fastfill::platform
