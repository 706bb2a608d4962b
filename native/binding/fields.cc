#include "fields.h"

#include <cmath>

namespace fastfill {

void expected(Napi::Env env, const std::string& what, const std::string& name) {
  throw Napi::TypeError::New(env, "Expected " + what + " for " + name);
}

int64_t toInteger(Napi::Env env, double number, const char* name, int64_t least, int64_t most) {
  if (!(number >= static_cast<double>(least) && number <= static_cast<double>(most)) ||
      number != std::floor(number)) {
    expected(env, "an integer from " + std::to_string(least) + " to " + std::to_string(most), name);
  }
  return static_cast<int64_t>(number);
}

int64_t toInteger(Napi::Value value, const char* name, int64_t least, int64_t most) {
  if (!value.IsNumber()) expected(value.Env(), "a number", name);
  return toInteger(value.Env(), value.As<Napi::Number>().DoubleValue(), name, least, most);
}

Fields::Fields(Napi::Value value, const char* name) {
  if (!value.IsObject()) expected(value.Env(), "an object", name);
  object_ = value.As<Napi::Object>();
}

std::vector<Napi::Value> Fields::array(const char* name) const {
  const Napi::Value value = object_.Get(name);
  if (!value.IsArray()) expected(value.Env(), "an array", name);
  const auto all = value.As<Napi::Array>();
  std::vector<Napi::Value> items;
  for (uint32_t i = 0; i < all.Length(); ++i) items.push_back(all.Get(i));
  return items;
}

bool Fields::flag(const char* name) const {
  const Napi::Value value = object_.Get(name);
  if (!value.IsBoolean()) expected(value.Env(), "a boolean", name);
  return value.As<Napi::Boolean>();
}

std::string Fields::text(const char* name) const {
  const Napi::Value value = object_.Get(name);
  if (!value.IsString()) expected(value.Env(), "a string", name);
  return value.As<Napi::String>();
}

std::vector<int64_t> Fields::integers(const char* name, int64_t least, int64_t most) const {
  std::vector<int64_t> numbers;
  for (const Napi::Value& item : array(name)) numbers.push_back(toInteger(item, name, least, most));
  return numbers;
}

std::vector<std::unique_ptr<Format>> Fields::list(const char* name) const {
  std::vector<std::unique_ptr<Format>> formats;
  for (const Napi::Value& item : array(name))
    formats.push_back(std::make_unique<Fields>(item, name));
  return formats;
}

}  // namespace fastfill
