#include "win32.h"

namespace fastfill::platform {

std::optional<uint64_t> reflinkedBytes(const std::string&) { return std::nullopt; }

std::optional<Space> measureVolume(const std::string& folder) {
  std::wstring path = widen(folder);
  if (path.back() != L'\\') path += L'\\';
  ULARGE_INTEGER available = {};
  ULARGE_INTEGER total = {};
  if (!GetDiskFreeSpaceExW(path.c_str(), &available, &total, nullptr)) return std::nullopt;
  return Space{available.QuadPart, total.QuadPart - available.QuadPart};
}

bool canClone(const std::string&) { return false; }

}  // namespace fastfill::platform
