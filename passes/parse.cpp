#include "passes/passes.hpp"

namespace becc::passes {

void parse(Unit& unit, const CompileOptions& /*options*/) {
  unit.instance = read_instance(std::move(std::get<Bytes>(unit.ir)));
  unit.ir = std::monostate();
}

}  // namespace becc::passes
