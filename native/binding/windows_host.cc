// Finds Node-API's functions in whichever program has loaded the addon: Node, Bun, Deno or
// Electron.
//
// An import library would tie the addon to a program called node.exe. node-gyp and cmake-js undo
// that with a delay-load hook, but the linker of the prebuilt addons takes no such option. So for
// those, this file stands in for the import library: a call to napi_x goes through the pointer
// __imp_napi_x, which is defined here. scripts/toolchains.js gives the names, as
// NODE_API_FUNCTIONS.
#include <windows.h>

namespace {

FARPROC hostFunction(const char* name) {
  // A program that embeds Node has it in a library.
  const HMODULE library = GetModuleHandleW(L"libnode.dll");
  return GetProcAddress(library != nullptr ? library : GetModuleHandleW(nullptr), name);
}

}  // namespace

#define DEFINE_IMPORT(name) FARPROC __imp_##name = hostFunction(#name);

extern "C" {
NODE_API_FUNCTIONS(DEFINE_IMPORT)
}
