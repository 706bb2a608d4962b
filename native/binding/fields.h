#pragma once

#include <napi.h>

#include <initializer_list>

#include "../content/generator.h"

namespace fastfill {

[[noreturn]] void expected(Napi::Env env, const std::string& what, const std::string& name);
int64_t toInteger(Napi::Env env, double number, const char* name, int64_t least, int64_t most);
int64_t toInteger(Napi::Value value, const char* name, int64_t least, int64_t most);

template <typename Element>
struct ArrayOf;
template <>
struct ArrayOf<uint8_t> {
  static constexpr napi_typedarray_type kType = napi_uint8_array;
  static constexpr const char* kName = "a Uint8Array";
};
template <>
struct ArrayOf<uint32_t> {
  static constexpr napi_typedarray_type kType = napi_uint32_array;
  static constexpr const char* kName = "a Uint32Array";
};
template <>
struct ArrayOf<double> {
  static constexpr napi_typedarray_type kType = napi_float64_array;
  static constexpr const char* kName = "a Float64Array";
};

template <typename Element>
Napi::TypedArrayOf<Element> toTyped(Napi::Value value, const char* name) {
  if (!value.IsTypedArray() ||
      value.As<Napi::TypedArray>().TypedArrayType() != ArrayOf<Element>::kType) {
    expected(value.Env(), ArrayOf<Element>::kName, name);
  }
  return value.As<Napi::TypedArrayOf<Element>>();
}

// Reads the fields of a JavaScript object. Each call checks the type and range, and throws if
// wrong.
class Fields final : public Format {
 public:
  Fields(Napi::Value value, const char* name);

  Napi::Value operator[](const char* name) const { return object_.Get(name); }
  Fields object(const char* name) const { return {object_.Get(name), name}; }
  std::vector<Napi::Value> array(const char* name) const;
  bool flag(const char* name) const;
  std::string text(const char* name) const;

  uint64_t integer(const char* name, int64_t least = 0,
                   int64_t most = kLargestSize) const override {
    return static_cast<uint64_t>(toInteger(object_.Get(name), name, least, most));
  }
  ByteView view(const char* name) const override {
    const auto typed = toTyped<uint8_t>(object_.Get(name), name);
    return {typed.Data(), typed.ElementLength()};
  }
  std::vector<uint32_t> words(const char* name) const override { return copy<uint32_t>(name); }
  std::vector<int64_t> integers(const char* name, int64_t least, int64_t most) const override;
  std::vector<std::unique_ptr<Format>> list(const char* name) const override;

  // Reads a string as an enumerator. `names` must be in the order of the enumeration.
  template <typename Enum>
  Enum choice(const char* name, std::initializer_list<const char*> names) const {
    const std::string chosen = text(name);
    for (size_t i = 0; i < names.size(); ++i) {
      if (chosen == names.begin()[i]) return static_cast<Enum>(i);
    }
    expected(object_.Env(), "a known name", name);
  }

  template <typename Element>
  std::vector<Element> copy(const char* name) const {
    const auto typed = toTyped<Element>(object_.Get(name), name);
    return {typed.Data(), typed.Data() + typed.ElementLength()};
  }

 private:
  Napi::Object object_;
};

}  // namespace fastfill
