// Requests and reports, as src/engine/native/packing.ts lays them out.
#pragma once

#include "../pipeline/job.h"
#include "fields.h"

namespace fastfill {

// `generator` spares reading a format again.
Content readContent(const Fields& content, std::shared_ptr<const Generator> generator = nullptr);
Request readRequest(const Fields& request);
Napi::Object packReport(Napi::Env env, const Report& report);

}  // namespace fastfill
