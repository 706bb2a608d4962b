// The only file that knows N-API. src/engine/native/addon.ts declares what it exports.
#include <napi.h>

#include <cmath>
#include <cstring>
#include <initializer_list>

#include "job.h"

namespace fastfill {
namespace {

// Changes with the shape of any argument, so that a stale build is refused instead of misread.
constexpr int kInterfaceVersion = 2;
constexpr uint64_t kLargestSize = (uint64_t{1} << 53) - 1;

[[noreturn]] void expected(Napi::Env env, const std::string& what, const std::string& name) {
  throw Napi::TypeError::New(env, "Expected " + what + " for " + name);
}

uint64_t toInteger(Napi::Value value, const char* name, uint64_t least, uint64_t most) {
  const double number = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : -1;
  if (!(number >= static_cast<double>(least) && number <= static_cast<double>(most)) ||
      number != std::floor(number)) {
    expected(value.Env(),
             "an integer from " + std::to_string(least) + " to " + std::to_string(most), name);
  }
  return static_cast<uint64_t>(number);
}

template <typename Element>
Napi::TypedArrayOf<Element> toTyped(Napi::Value value, const char* name) {
  const auto type = sizeof(Element) == 1 ? napi_uint8_array : napi_uint32_array;
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != type) {
    expected(value.Env(), sizeof(Element) == 1 ? "a Uint8Array" : "a Uint32Array", name);
  }
  return value.As<Napi::TypedArrayOf<Element>>();
}

Key toKey(Napi::Value value) {
  const Napi::Uint8Array bytes = toTyped<uint8_t>(value, "key");
  Key key;
  if (bytes.ElementLength() != key.size()) expected(value.Env(), "16 bytes", "key");
  std::memcpy(key.data(), bytes.Data(), key.size());
  return key;
}

// Reads an object's fields, and trusts none of them.
class Fields {
 public:
  Fields(Napi::Value value, const char* name) {
    if (!value.IsObject()) expected(value.Env(), "an object", name);
    object_ = value.As<Napi::Object>();
  }

  Napi::Value operator[](const char* name) const { return object_.Get(name); }
  Fields object(const char* name) const { return {object_.Get(name), name}; }

  uint64_t integer(const char* name, uint64_t least = 0, uint64_t most = kLargestSize) const {
    return toInteger(object_.Get(name), name, least, most);
  }

  bool flag(const char* name) const {
    const Napi::Value value = object_.Get(name);
    if (!value.IsBoolean()) expected(value.Env(), "a boolean", name);
    return value.As<Napi::Boolean>();
  }

  std::string text(const char* name) const {
    const Napi::Value value = object_.Get(name);
    if (!value.IsString()) expected(value.Env(), "a string", name);
    std::string text = value.As<Napi::String>();
    if (text.find('\0') != std::string::npos) expected(value.Env(), "no NUL character", name);
    return text;
  }

  // `names` are in the order of the enumeration.
  template <typename Enum>
  Enum choice(const char* name, std::initializer_list<const char*> names) const {
    const std::string chosen = text(name);
    for (size_t i = 0; i < names.size(); ++i) {
      if (chosen == names.begin()[i]) return static_cast<Enum>(i);
    }
    expected(object_.Env(), "a known name", name);
  }

  template <typename Element = uint8_t>
  std::vector<Element> copy(const char* name) const {
    const auto array = toTyped<Element>(object_.Get(name), name);
    return {array.Data(), array.Data() + array.ElementLength()};
  }

  template <typename Convert>
  auto list(const char* name, Convert convert) const {
    const Napi::Value value = object_.Get(name);
    if (!value.IsArray()) expected(value.Env(), "an array", name);
    const auto array = value.As<Napi::Array>();
    std::vector<decltype(convert(value))> items;
    for (uint32_t i = 0; i < array.Length(); ++i) items.push_back(convert(array.Get(i)));
    return items;
  }

 private:
  Napi::Object object_;
};

constexpr std::initializer_list<const char*> kAllocations = {"written", "reserved", "sparse"};
constexpr const char* kIoUsed[] = {"none", "direct", "buffered", "splice"};

std::unique_ptr<Generator> toGenerator(const Fields& format, uint64_t size) {
  const std::string kind = format.text("kind");
  if (kind == "pattern") return makePattern({format.copy("bytes"), format.copy("ending")}, size);
  if (kind == "random") {
    return makeRandom(
        {format.integer("randomBytesPerBlock"), format.integer("duplicatesPer10000")});
  }
  if (kind == "records") {
    const auto toCount = [](Napi::Value item) { return toInteger(item, "texts", 0, kLargestSize); };
    return makeRecords(
        {format.copy("words"), format.copy<uint32_t>("wordStarts"), format.integer("maxNumber"),
         format.list("textsByWordCount", toCount), format.integer("stride"),
         format.copy<uint32_t>("closers"), format.copy("closingDigits"), format.copy("closability"),
         format.integer("blockSize"), format.copy("eol")},
        size);
  }
  require(kind == "randomText" || kind == "sequence", "an unknown kind of content");
  const AlphabetFormat text = {format.copy("alphabet"), format.integer("width"),
                               format.copy("eol")};
  return kind == "sequence" ? makeSequence(text, size) : makeRandomText(text, size);
}

Task toTask(const Fields& task, uint64_t contentSize) {
  const uint64_t start = task.integer("start", 0, contentSize);
  return {
      {task.choice<platform::Access>(
           "access", {"atomic", "inPlace", "shared", "read", "writeStream", "readStream"}),
       task.text("path"), task.text("draftPath"), task.flag("replace"),
       task["descriptor"].IsUndefined() ? -1
                                        : static_cast<int>(task.integer("descriptor", 0, 1 << 30))},
      toKey(task["key"]),
      start,
      task.integer("length", 0, contentSize - start),
      task.integer("position")};
}

Settings toSettings(const Fields& settings, bool holdLast) {
  return {settings.choice<Allocation>("allocation", kAllocations),
          settings.choice<IoMode>("io", {"auto", "direct", "buffered"}),
          static_cast<size_t>(settings.integer("bufferSize", 1, 256 << 20)),
          static_cast<size_t>(settings.integer("threads", 1, 256)),
          static_cast<size_t>(settings.integer("writesInFlight", 1, 256)),
          settings.integer("rate"),
          settings.integer("dirtyLimit"),
          settings.flag("sync"),
          settings.choice<Preallocation>("preallocation", {"hint", "required", "never"}),
          holdLast};
}

Napi::Object fromReport(Napi::Env env, const Report& report) {
  Napi::Array outcomes = Napi::Array::New(env, report.outcomes.size());
  for (uint32_t i = 0; i < report.outcomes.size(); ++i) {
    const Outcome& outcome = report.outcomes[i];
    Napi::Object object = Napi::Object::New(env);
    object["io"] = kIoUsed[static_cast<int>(outcome.io)];
    object["allocation"] = kAllocations.begin()[static_cast<int>(outcome.allocation)];
    object["seconds"] = outcome.seconds;
    object["lost"] = outcome.lost;
    if (outcome.fileLength) object["fileLength"] = static_cast<double>(*outcome.fileLength);
    if (outcome.difference) object["difference"] = static_cast<double>(*outcome.difference);
    outcomes[i] = object;
  }
  Napi::Object result = Napi::Object::New(env);
  result["outcomes"] = outcomes;
  if (report.failure) {
    Napi::Object failure = Napi::Object::New(env);
    failure["code"] = report.failure->code;
    failure["syscall"] = report.failure->syscall;
    failure["opened"] = report.opened;
    result["failure"] = failure;
  }
  return result;
}

// JavaScript polls the job: a thread-safe function could race with a worker's teardown. The
// functions own the job, so that teardown, which finalises them, stops it.
Napi::Value start(const Napi::CallbackInfo& call) {
  const Fields request(call[0], "request");
  const Fields content = request.object("content");
  const uint64_t size = content.integer("size");
  const auto job = std::make_shared<Job>(Request{
      toGenerator(content.object("format"), size), size, kernelNamed(request.text("kernel")),
      request.list("tasks",
                   [&](Napi::Value task) {
                     return toTask({task, "task"}, size);
                   }),
      toSettings(request.object("settings"), request.flag("holdLast"))});

  using Call = const Napi::CallbackInfo&;
  const Napi::Env env = call.Env();
  Napi::Object handle = Napi::Object::New(env);
  const auto define = [&](const char* name, auto method) {
    handle[name] = Napi::Function::New(env, method);
  };
  define("bytes", [job](Call c) {
    return Napi::Number::New(c.Env(), static_cast<double>(job->control().bytes()));
  });
  define("held", [job](Call c) { return Napi::Boolean::New(c.Env(), job->control().held()); });
  define("release", [job](Call) { job->control().release(); });
  define("cancel", [job](Call) { job->control().cancel(); });
  define("stop", [job](Call) { job->stop(); });
  define("report", [job](Call c) -> Napi::Value {
    const Report* report = job->report();
    return report == nullptr ? c.Env().Undefined() : fromReport(c.Env(), *report);
  });
  return handle;
}

Napi::Value createRenderer(const Napi::CallbackInfo& call) {
  const Fields request(call[0], "request");
  const Fields content = request.object("content");
  const uint64_t size = content.integer("size");
  const std::shared_ptr<Generator> generator = toGenerator(content.object("format"), size);
  const KeyStream keys(toKey(request["key"]), kernelNamed(request.text("kernel")));
  return Napi::Function::New(call.Env(), [=](const Napi::CallbackInfo& render) {
    const uint64_t offset = toInteger(render[0], "offset", 0, size);
    Napi::Uint8Array out = toTyped<uint8_t>(render[1], "buffer");
    require(out.ElementLength() <= size - offset, "the buffer reaches past the end of the content");
    generator->render(keys, offset, out.Data(), out.ElementLength());
  });
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  Napi::Array kernels = Napi::Array::New(env);
  for (const AesKernel& kernel : availableKernels()) kernels[kernels.Length()] = kernel.name;
  exports["interfaceVersion"] = kInterfaceVersion;
  exports["kernels"] = kernels;
  exports["start"] = Napi::Function::New(env, start);
  exports["createRenderer"] = Napi::Function::New(env, createRenderer);
  for (const auto& [name, ask] : {std::pair{"sharedBytes", platform::sharedBytes},
                                  std::pair{"freeBytes", platform::freeBytes}}) {
    exports[name] =
        Napi::Function::New(env, [question = ask](const Napi::CallbackInfo& call) -> Napi::Value {
          const auto bytes = question(Fields(call[0], "request").text("path"));
          return bytes ? Napi::Number::New(call.Env(), static_cast<double>(*bytes))
                       : call.Env().Undefined();
        });
  }
  return exports;
}

}  // namespace
}  // namespace fastfill

using fastfill::initialize;
NODE_API_MODULE(fastfill, initialize)
