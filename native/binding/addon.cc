// This folder is the only C++ code that knows N-API. It converts JavaScript values into the plain
// structs of ../pipeline, and the results back. This file defines the functions that the addon
// exports, and src/engine/native/addon.ts declares their types.
#include <algorithm>
#include <system_error>

#include "../content/crc.h"
#include "../content/text_kernel.h"
#include "background.h"
#include "packing.h"
#include "teardown.h"
#include "watched_job.h"

namespace fastfill {
namespace {

using Call = const Napi::CallbackInfo&;

// Raise this whenever an argument changes its shape, so that an outdated build is refused.
constexpr int kInterfaceVersion = 8;

// What the addon keeps for the main thread, and for each worker.
struct Instance {
  FoldersToRemove folders;
  std::optional<Background> background;
};

Instance& instanceOf(Call call) { return *call.Env().GetInstanceData<Instance>(); }

std::shared_ptr<WatchedJob> startThread(Request request, Napi::Function listener) {
  try {
    return std::make_shared<WatchedJob>(std::move(request), listener);
  } catch (const std::system_error&) {
    Napi::Error error = Napi::Error::New(listener.Env(), "The system allows no more threads");
    error.Set("code", "EAGAIN");
    throw error;
  }
}

// Starts a job, and returns an object of functions that control it. Those functions keep it alive.
Napi::Value start(Call call) {
  Request request = readRequest({call[0], "request"});
  if (!call[1].IsFunction()) expected(call.Env(), "a function", "listener");
  const auto watched = startThread(std::move(request), call[1].As<Napi::Function>());
  const std::shared_ptr<Job> job(watched, &watched->job());
  const Napi::Env env = call.Env();
  Napi::Object handle = Napi::Object::New(env);
  const auto define = [&](const char* name, auto method) {
    handle[name] = Napi::Function::New(env, method);
  };
  define("bytes", [job](Call c) {
    return Napi::Number::New(c.Env(), static_cast<double>(job->control().bytes()));
  });
  define("closedTasks", [job](Call c) {
    return Napi::Number::New(c.Env(), static_cast<double>(job->control().closedTasks()));
  });
  define("release", [job](Call) { job->control().release(); });
  define("cancel", [job](Call) { job->control().cancel(); });
  define("stop", [job](Call) { job->stop(); });
  define("report", [watched](Call c) -> Napi::Value {
    const Report* report = watched->job().report();
    if (report == nullptr) return c.Env().Undefined();
    watched->close();
    return packReport(c.Env(), *report);
  });
  return handle;
}

// A content with its key. Any thread may render it.
struct Source {
  Content content;
  KeyStream keys;
};

std::shared_ptr<const Source> readSource(const Fields& request) {
  Content content = readContent(request.object("content"));
  const Bytes given = request.bytes("key");
  Key key;
  require(given.size() == key.size(), "a key has 16 bytes");
  std::copy(given.begin(), given.end(), key.begin());
  const KeyStream keys(key, kernelNamed(request.text("kernel")));
  return std::make_shared<Source>(Source{std::move(content), keys});
}

// The arguments of a renderer: an offset, a buffer, and how much of it to fill, if not all.
struct Span {
  Span(const Source& source, Call call) {
    offset = toInteger(call[0], "offset", 0, source.content.size);
    Napi::Uint8Array buffer = toTyped<uint8_t>(call[1], "buffer");
    out = buffer.Data();
    length = buffer.ElementLength();
    if (call[2].IsNumber()) length = toInteger(call[2], "length", 0, length);
    require(length <= source.content.size - offset,
            "the buffer reaches past the end of the content");
  }

  void renderFrom(const Source& source) const {
    source.content.render(source.keys, offset, out, length);
  }

  uint64_t offset;
  uint8_t* out;
  size_t length;
};

// Returns a function that renders on the calling thread.
Napi::Value createRenderer(Call call) {
  const auto source = readSource({call[0], "request"});
  return Napi::Function::New(call.Env(),
                             [source](Call c) { Span(*source, c).renderFrom(*source); });
}

// Returns a function that takes a callback too, and renders on one of at most `threads` threads.
Napi::Value createBackgroundRenderer(Call call) {
  const auto source = readSource({call[0], "request"});
  return Napi::Function::New(call.Env(), [source](Call c) {
    const Span span(*source, c);
    if (!c[2].IsFunction()) expected(c.Env(), "a function", "callback");
    const size_t threads = toInteger(c[3], "threads", 1, 256);
    std::optional<Background>& background = instanceOf(c).background;
    if (!background) background.emplace(c.Env());
    const auto work = [source, span] { span.renderFrom(*source); };
    const bool hasStarted =
        background->fill(c[1].As<Napi::Object>(), work, c[2].As<Napi::Function>(), threads);
    return Napi::Boolean::New(c.Env(), hasStarted);
  });
}

void preferHugePages(Call call) {
  Napi::Uint8Array buffer = toTyped<uint8_t>(call[0], "buffer");
  platform::preferHugePages(buffer.Data(), buffer.ElementLength());
}

Napi::Value reflinkedBytes(Call call) {
  const auto bytes = platform::reflinkedBytes(Fields(call[0], "request").text("path"));
  if (!bytes) return call.Env().Undefined();
  return Napi::Number::New(call.Env(), static_cast<double>(*bytes));
}

Napi::Value measureVolume(Call call) {
  const auto space = platform::measureVolume(Fields(call[0], "request").text("path"));
  if (!space) return call.Env().Undefined();
  Napi::Object packed = Napi::Object::New(call.Env());
  packed["free"] = static_cast<double>(space->free);
  packed["used"] = static_cast<double>(space->used);
  return packed;
}

Napi::Value canClone(Call call) {
  return Napi::Boolean::New(call.Env(),
                            platform::canClone(Fields(call[0], "request").text("path")));
}

void removeAtTeardown(Call call) {
  const Fields request(call[0], "request");
  instanceOf(call).folders.add(request.integer("owner"), request.text("path"));
}

void keepAtTeardown(Call call) {
  instanceOf(call).folders.forget(Fields(call[0], "request").integer("owner"));
}

void exportKernels(Napi::Env env, Napi::Object exports) {
  require(!aesKernels().passed.empty() && !crcKernels().passed.empty(),
          "even its portable AES or CRC code gives a wrong answer");
  Napi::Array passed = Napi::Array::New(env);
  for (const AesKernel& kernel : aesKernels().passed) passed[passed.Length()] = kernel.name;
  Napi::Array failed = Napi::Array::New(env);
  for (const std::string& name : aesKernels().failed) failed[failed.Length()] = "AES " + name;
  for (const std::string& name : crcKernels().failed) failed[failed.Length()] = "CRC " + name;
  for (const std::string& name : textKernels().failed) failed[failed.Length()] = "text " + name;
  exports["kernels"] = passed;
  exports["failedKernels"] = failed;
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exportKernels(env, exports);
  exports["interfaceVersion"] = kInterfaceVersion;
  env.SetInstanceData(new Instance());  // Node deletes it with the environment.
  exports["removeAtTeardown"] = Napi::Function::New(env, removeAtTeardown);
  exports["keepAtTeardown"] = Napi::Function::New(env, keepAtTeardown);
  exports["start"] = Napi::Function::New(env, start);
  exports["createRenderer"] = Napi::Function::New(env, createRenderer);
  exports["createBackgroundRenderer"] = Napi::Function::New(env, createBackgroundRenderer);
  exports["preferHugePages"] = Napi::Function::New(env, preferHugePages);
  exports["canClone"] = Napi::Function::New(env, canClone);
  exports["reflinkedBytes"] = Napi::Function::New(env, reflinkedBytes);
  exports["measureVolume"] = Napi::Function::New(env, measureVolume);
  return exports;
}

}  // namespace
}  // namespace fastfill

using fastfill::initialize;
NODE_API_MODULE(fastfill, initialize)
