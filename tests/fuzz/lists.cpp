// Compact lists, matrices, conditions and domains.
#include "frontend/text/error.hpp"
#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/value_sets.hpp"
#include "tests/fuzz/common.hpp"

namespace becc::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const Arguments arguments{{{"v", Expr::variable(0)}, {"7", Expr::constant(7)}, {"le"}}, 1};
  const TermReader reader(declarations(), &arguments);
  Cursor cursor(text_of(data + 1, size - 1), 1);
  Terms terms;
  try {
    switch (data[0] % 4) {
      case 0: terms = reader.list_with_sets(cursor); break;
      case 1: terms = {reader.condition(cursor).operand}; break;
      case 2:
        for (const Terms& row : reader.rows(cursor)) terms = row;
        break;
      default: {
        const ValueSet values = read_value_set(cursor);
        check(values.complement().complement() == values && values.intersect(values.complement()).empty());
      }
    }
  } catch (const InputError&) {
  }
  std::vector<VarId> variables;
  for (const Expr& term : terms) append_variables(term, variables);
  for (const VarId variable : variables) check(variable < declarations().variables.size());
  return 0;
}

}  // namespace becc::fuzz
