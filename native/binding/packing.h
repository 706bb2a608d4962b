// Unpacks requests and packs reports, in the layout of src/engine/native/packing.ts.
#pragma once

#include "../pipeline/job.h"
#include "fields.h"

namespace fastfill {

// If the content's format has been read before, pass its `generator` to save reading it again.
Content readContent(const Fields& content, std::shared_ptr<const Generator> generator = nullptr);
Request readRequest(const Fields& request);
Napi::Object packReport(Napi::Env env, const Report& report);

}  // namespace fastfill
