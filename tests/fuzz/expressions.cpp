// Expressions: parsed, printed, parsed again, and evaluated.
#include "frontend/text/error.hpp"
#include "frontend/xcsp/terms.hpp"
#include "tests/fuzz/common.hpp"

namespace becc::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const Instance& instance = declarations();
  const auto name = [&](VarId variable) { return instance.variables[variable].name; };
  Expr expr;
  try {
    expr = TermReader(instance).single(Cursor(text_of(data, size), 1));
  } catch (const InputError&) {
    return 0;
  }
  const std::string printed = to_text(expr, name);
  check(to_text(TermReader(instance).single(Cursor(printed)), name) == printed);
  for (const Value value : {Value{0}, Value{-1}, Value{2}, kMaxValue - 1, kMinValue + 1}) {
    try {
      check(evaluate(expr, std::vector(instance.variables.size(), value)) >= kUndefined);
    } catch (const InputError&) {  // an overflow
    }
  }
  return 0;
}

}  // namespace becc::fuzz
