#pragma once

#include <memory>

#include "frontend/xcsp/xml.hpp"

namespace becc {

/// The values that `element` declares, if they can be a variable's domain.
inline std::shared_ptr<const ValueSet> checked_domain(const Element& element, ValueSet values) {
  if (values.empty()) element.fail(element.tag() + " has an empty domain");
  if (values.min() == kMinValue || values.max() == kMaxValue) {
    element.refuse(element.tag() + " has an infinite domain, which is not supported");
  }
  return std::make_shared<const ValueSet>(std::move(values));
}

}  // namespace becc
