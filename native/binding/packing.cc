#include "packing.h"

#include <algorithm>

namespace fastfill {
namespace {

// The index of each field among the numbers of one task, and of one outcome.
enum TaskSlot { kAccess, kReplace, kDescriptor, kContent, kStart, kLength, kPosition, kTaskSlots };
enum OutcomeSlot { kIo, kAllocation, kSeconds, kLost, kDifference, kFileLength, kOutcomeSlots };
constexpr int kAbsent = -1;
constexpr int kLargestDescriptor = 1 << 30;

std::vector<std::shared_ptr<const Content>> readContents(const Fields& request) {
  std::vector<std::shared_ptr<const Content>> contents;
  Napi::Value lastFormat;
  for (const Napi::Value& item : request.array("contents")) {
    const Fields content(item, "content");
    const bool sameFormat = !contents.empty() && content["format"].StrictEquals(lastFormat);
    contents.push_back(std::make_shared<Content>(
        readContent(content, sameFormat ? contents.back()->generator : nullptr)));
    lastFormat = content["format"];
  }
  return contents;
}

// Without a `folder`, the temporary file stands beside its final name.
void placeTemporary(platform::Target& target, const std::string& folder, const std::string& name) {
  if (folder.empty()) {
    target.temporaryPath =
        target.path.substr(0, target.path.rfind(platform::kSeparator) + 1) + name;
  } else {
    target.temporaryPath = folder + platform::kSeparator + name;
    target.temporary = platform::Temporary::kNamed;
  }
}

std::vector<Task> readTasks(const Fields& request) {
  const auto contents = readContents(request);
  const std::string paths = request.text("paths");
  const std::string temporaryStem = request.text("temporaryStem");
  const std::string temporaryFolder = request.text("temporaryFolder");
  const Bytes keys = request.bytes("keys");
  const std::vector<double> numbers = request.copy<double>("numbers");
  const Napi::Env env = request["paths"].Env();

  std::vector<Task> tasks(std::min(numbers.size() / kTaskSlots, keys.size() / sizeof(Key)));
  size_t pathStart = 0;
  for (size_t i = 0; i < tasks.size(); ++i) {
    const auto number = [&](TaskSlot slot, uint64_t most, int64_t least = 0) {
      return toInteger(env, numbers[i * kTaskSlots + slot], "a task", least,
                       static_cast<int64_t>(most));
    };
    require(pathStart < paths.size(), "a path for each task");
    Task& task = tasks[i];
    platform::Target& target = task.target;
    constexpr auto kLastAccess = static_cast<uint64_t>(platform::Access::kReadStream);
    target.access = static_cast<platform::Access>(number(kAccess, kLastAccess));
    target.path = &paths[pathStart];
    target.replace = number(kReplace, 1) == 1;
    target.descriptor = static_cast<int>(number(kDescriptor, kLargestDescriptor, kAbsent));
    pathStart += target.path.size() + 1;
    if (target.access == platform::Access::kAtomic) {
      const std::string name = temporaryStem + std::to_string(i) + ".partial";
      placeTemporary(target, temporaryFolder, name);
    }
    task.content = contents.at(number(kContent, kLargestSize));
    std::copy_n(&keys[i * sizeof(Key)], sizeof(Key), task.key.begin());
    task.start = number(kStart, task.content->size);
    task.length = number(kLength, task.content->size - task.start);
    task.position = number(kPosition, kLargestSize);
  }
  return tasks;
}

// Moves a file's temporary name into a temporary folder, which stands beside the file's own folder.
void placeInTemporaryFolder(platform::Target& target, const std::string& folderName) {
  const size_t nameStart = target.path.rfind(platform::kSeparator);
  require(nameStart != std::string::npos && nameStart > 0, "a file in a folder");
  const size_t folderStart = target.path.rfind(platform::kSeparator, nameStart - 1) + 1;
  target.temporary = platform::Temporary::kInNewFolder;
  target.temporaryPath =
      target.path.substr(0, folderStart) + folderName + target.path.substr(nameStart);
}

void useFinalName(platform::Target& target) {
  if (target.access != platform::Access::kAtomic) return;
  target.temporary = platform::Temporary::kFinalName;
  target.temporaryPath = target.path;
  target.replace = false;
}

void readGroups(const Fields& fields, Request& request) {
  const auto taskCount = static_cast<int64_t>(request.tasks.size());
  int64_t end = 0;
  for (const Napi::Value& item : fields.array("groups")) {
    const Fields group(item, "group");
    const size_t first = group.integer("first", end, taskCount);
    end = static_cast<int64_t>(group.integer("end", static_cast<int64_t>(first) + 1, taskCount));
    request.groups.push_back({first, static_cast<size_t>(end)});
    const bool isNewFolder = group.flag("isNewFolder");
    const std::string folderName =
        fields.text("temporaryStem") + std::to_string(first) + ".partial";
    for (size_t i = first; i < request.groups.back().end; ++i) {
      platform::Target& target = request.tasks[i].target;
      require(target.access == request.tasks[request.groups[0].first].target.access &&
                  !isStream(request.tasks[i]),
              "groups of files with the same access");
      if (target.access != platform::Access::kAtomic) continue;
      if (request.settings.onServer) target.temporary = platform::Temporary::kNamed;
      if (isNewFolder) placeInTemporaryFolder(target, folderName);
    }
  }
}

Settings readSettings(const Fields& fields) {
  Settings settings;
  settings.allocation = fields.choice<Allocation>("allocation", {"written", "reserved", "sparse"});
  settings.io = fields.choice<IoMode>("io", {"auto", "direct", "buffered"});
  settings.preallocation =
      fields.choice<Preallocation>("preallocation", {"hint", "required", "never"});
  settings.bufferSize = fields.integer("bufferSize", 1, 256 << 20);
  settings.threads = fields.integer("threads", 1, 256);
  settings.mostThreads = fields.integer("mostThreads", 1, 256);
  settings.inFlight = fields.integer("inFlight", 1, 256);
  settings.mostInFlight = fields.integer("mostInFlight", 1, 256);
  settings.filesAtOnce = fields.integer("filesAtOnce", 1, 256);
  settings.mostFilesAtOnce = fields.integer("mostFilesAtOnce", 1, 256);
  settings.onServer = fields.flag("onServer");
  settings.mayNeedOrder = fields.flag("mayNeedOrder");
  settings.createsInTurn = fields.flag("createsInTurn");
  settings.cloneSource = fields.integer("cloneSource");
  settings.jobBytes = fields.integer("jobBytes");
  settings.rate = fields.integer("rate");
  settings.stepBytes = fields.integer("stepBytes", 0, 256 << 20);
  settings.stepLines = fields.integer("stepLines");
  settings.dirtyLimit = fields.integer("dirtyLimit");
  settings.sync = fields.flag("sync");
  settings.keepsGoing = fields.flag("keepsGoing");
  return settings;
}

Napi::Object packError(Napi::Env env, const platform::SystemError& error) {
  Napi::Object packed = Napi::Object::New(env);
  packed["code"] = error.code;
  packed["syscall"] = error.syscall;
  return packed;
}

// Faults are rare, so they are returned as ordinary objects, each with the index of its task.
Napi::Array packFaults(Napi::Env env, const std::vector<Outcome>& outcomes) {
  Napi::Array faults = Napi::Array::New(env);
  for (size_t task = 0; task < outcomes.size(); ++task) {
    for (const ReadFault& fault : outcomes[task].faults) {
      Napi::Object packed = Napi::Object::New(env);
      packed["task"] = static_cast<double>(task);
      packed["offset"] = static_cast<double>(fault.offset);
      packed["length"] = static_cast<double>(fault.length);
      if (fault.error) packed["error"] = packError(env, *fault.error);
      faults[faults.Length()] = packed;
    }
  }
  return faults;
}

}  // namespace

Content readContent(const Fields& fields, std::shared_ptr<const Generator> generator) {
  Content content = {std::move(generator), fields.integer("size")};
  const Fields format = fields.object("format");
  if (!content.generator) content.generator = makeGenerator(format.text("kind"), format);
  if (!fields["head"].IsUndefined()) content.head = fields.bytes("head");
  if (!fields["tail"].IsUndefined()) content.tail = fields.bytes("tail");
  if (!fields["skip"].IsUndefined()) content.skip = fields.integer("skip");
  require(content.head.size() + content.tail.size() <= content.size,
          "the head and tail are too long");
  if (fields["inserts"].IsUndefined()) return content;
  uint64_t end = content.head.size();
  for (const auto& each : fields.list("inserts")) {
    const Insert& insert =
        content.inserts.emplace_back(Insert{each->integer("at"), each->bytes("bytes")});
    require(insert.at >= end && insert.at + insert.bytes.size() <= content.bodyEnd(),
            "inserts in order, within the body");
    end = insert.at + insert.bytes.size();
  }
  return content;
}

Request readRequest(const Fields& fields) {
  Request request = {kernelNamed(fields.text("kernel")), readTasks(fields),
                     readSettings(fields.object("settings"))};
  request.settings.holdLast = fields.flag("holdLast");
  readGroups(fields, request);
  if (!fields.object("settings").flag("canRename")) {
    for (Task& task : request.tasks) useFinalName(task.target);
  }
  return request;
}

Napi::Object packReport(Napi::Env env, const Report& report) {
  auto numbers = Napi::Float64Array::New(env, report.outcomes.size() * kOutcomeSlots);
  const auto orAbsent = [](std::optional<uint64_t> value) {
    return value ? static_cast<double>(*value) : kAbsent;
  };
  double* slots = numbers.Data();
  for (const Outcome& outcome : report.outcomes) {
    slots[kIo] = static_cast<double>(outcome.io);
    slots[kAllocation] = static_cast<double>(outcome.allocation);
    slots[kSeconds] = outcome.seconds;
    slots[kLost] = outcome.lost;
    slots[kDifference] = orAbsent(outcome.difference);
    slots[kFileLength] = orAbsent(outcome.fileLength);
    slots += kOutcomeSlots;
  }
  Napi::Object result = Napi::Object::New(env);
  result["outcomes"] = numbers;
  result["faults"] = packFaults(env, report.outcomes);
  Napi::Array leftovers = Napi::Array::New(env);
  for (const std::string& path : report.leftovers) leftovers[leftovers.Length()] = path;
  result["leftovers"] = leftovers;
  if (report.failure) {
    Napi::Object failure = packError(env, *report.failure);
    failure["task"] = static_cast<double>(report.failedTask);
    failure["opened"] = report.opened;
    result["failure"] = failure;
  }
  return result;
}

}  // namespace fastfill
