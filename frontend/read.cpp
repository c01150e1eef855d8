#include "frontend/read.hpp"

#include "frontend/xcsp/xcsp2.hpp"
#include "frontend/xcsp/xcsp3.hpp"

namespace becc {

Instance read_instance(Bytes bytes) {
  const XmlDocument document(std::move(bytes));
  const Element root = document.root();
  if (root.name() != "instance") root.fail("the root element is " + root.tag() + ", not <instance>");
  Instance instance = root.find("presentation") ? read_xcsp2(root) : read_xcsp3(root);
  for (const Constraint& constraint : instance.constraints) {
    for (const VarId variable : variables_of(constraint)) instance.variables[variable].constrained = true;
  }
  return instance;
}

}  // namespace becc
