#include "backend/compile.hpp"

#include "backend/emit.hpp"
#include "frontend/text/error.hpp"

namespace becc {

FileImage compile(Source source, const CompileOptions& options, const PassHooks& hooks) try {
  return emit(run_passes(std::move(source), options, hooks), options);
} catch (const std::bad_alloc&) {
  out_of_memory();
}

}  // namespace becc
