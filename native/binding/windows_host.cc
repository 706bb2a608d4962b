// Looks up Node-API's functions in whichever program has loaded the addon: Node, Bun, Deno or
// Electron.
//
// An ordinary import library would tie the addon to a program named node.exe. node-gyp and cmake-js
// avoid that with a delay-load hook, but the linker of the prebuilt addons has no such option. For
// those addons, this file replaces the import library: a call of napi_x goes through the pointer
// __imp_napi_x, which is defined here. scripts/toolchains.js supplies the names as
// NODE_API_FUNCTIONS.
#include <windows.h>

namespace {

FARPROC hostFunction(const char* name) {
  // A program that embeds Node has the functions in libnode.dll instead of in its executable.
  const HMODULE library = GetModuleHandleW(L"libnode.dll");
  return GetProcAddress(library != nullptr ? library : GetModuleHandleW(nullptr), name);
}

}  // namespace

#define DEFINE_IMPORT(name) FARPROC __imp_##name = hostFunction(#name);

extern "C" {
NODE_API_FUNCTIONS(DEFINE_IMPORT)
}
