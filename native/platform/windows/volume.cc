#include "win32.h"

namespace fastfill::platform {

std::optional<uint64_t> reflinkedBytes(const std::string&) { return std::nullopt; }

std::optional<uint64_t> freeBytes(const std::string& folder) {
  std::wstring path = widen(folder);
  if (path.back() != L'\\') path += L'\\';
  ULARGE_INTEGER available = {};
  if (!GetDiskFreeSpaceExW(path.c_str(), &available, nullptr, nullptr)) return std::nullopt;
  return available.QuadPart;
}

bool canClone(const std::string&) { return false; }

}  // namespace fastfill::platform
