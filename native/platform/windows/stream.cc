#include "win32.h"

namespace fastfill::platform {
namespace {

class Stream final : public Handle {
 public:
  explicit Stream(const Target& target) {
    const bool writing = target.access == Access::kWriteStream;
    if (target.descriptor >= 0) {
      handle_ = GetStdHandle(writing ? STD_OUTPUT_HANDLE : STD_INPUT_HANDLE);
      DWORD mode = 0;
      console_ = GetConsoleMode(handle_, &mode) != 0;
      return;
    }
    const std::wstring path = widen(target.path);
    owned_ = OwnedHandle(CreateFileW(path.c_str(), writing ? GENERIC_WRITE : GENERIC_READ,
                                     FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0,
                                     nullptr));
    if (!owned_) fail("open");
    handle_ = owned_.get();
    // The console is recognised by name, because GetConsoleMode needs read access.
    console_ = lstrcmpiW(path.c_str(), L"\\\\.\\CON") == 0;
  }

  std::optional<size_t> write(uint64_t, const uint8_t* data, size_t length) override {
    if (console_) return writeToConsole(data, length);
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
  // A console expects its own code page. So the text is converted to UTF-16, in whole characters.
  size_t writeToConsole(const uint8_t* data, size_t length) {
    const size_t taken = length < kConsoleBytes ? length : kConsoleBytes;
    unwritten_.append(data, data + taken);
    size_t whole = unwritten_.size();
    for (size_t back = 1; back <= 3 && back <= unwritten_.size(); ++back) {
      const auto lead = static_cast<uint8_t>(unwritten_[unwritten_.size() - back]);
      if (lead >= kLeastLeadOfLongerCharacter[back - 1]) whole = unwritten_.size() - back;
    }
    std::wstring text(whole, L'\0');
    const auto room = static_cast<int>(whole);
    text.resize(static_cast<size_t>(
        MultiByteToWideChar(CP_UTF8, 0, unwritten_.data(), room, &text[0], room)));
    unwritten_.erase(0, whole);
    for (DWORD written = 0; !text.empty(); text.erase(0, written)) {
      if (!WriteConsoleW(handle_, text.data(), static_cast<DWORD>(text.size()), &written,
                         nullptr)) {
        fail("write");
      }
    }
    return taken;
  }

  // The smallest UTF-8 lead byte of a character with more than one, two and three bytes.
  static constexpr uint8_t kLeastLeadOfLongerCharacter[] = {0xc0, 0xe0, 0xf0};
  static constexpr size_t kConsoleBytes = 8192;

  bool console_ = false;
  std::string unwritten_;  // The first bytes of an incomplete character.
  OwnedHandle owned_;
  HANDLE handle_;
};

}  // namespace

std::unique_ptr<Handle> openStream(const Target& target) {
  return std::make_unique<Stream>(target);
}

}  // namespace fastfill::platform
