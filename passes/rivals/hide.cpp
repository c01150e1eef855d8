// The hidden variable encoding (Rossi, Petrie and Dhar, ECAI 1990): each table becomes a variable whose
// values are its rows, tied to each variable of its scope.
#include "passes/ir/encoding.hpp"
#include "passes/rivals/passes.hpp"

namespace becc::passes {

void hide(Unit& unit, const CompileOptions& /*options*/) {
  unit.ir = hidden_variables(std::get<Tables>(unit.ir));
}

}  // namespace becc::passes
