// What a Python model's calls have said, as an instance.
#pragma once

#include "backend/api/statements.hpp"
#include "python/native/expressions.hpp"

namespace becc::python {

/// The package fills in a new one for each question, so no other thread sees it.
struct ModelStatements {
  api::Statements plain{.has_numbers_as_symbols = true};
  std::vector<StatedExpression> constraints;
  StatedExpression cost;
  bool maximizes = false;

  /// Call it without the GIL. Throws `InputError`.
  [[nodiscard]] Instance instance() const;
};

}  // namespace becc::python
