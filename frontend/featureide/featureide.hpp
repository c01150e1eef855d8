// FeatureIDE's model.xml.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

inline bool is_featureide(const Element& root) {
  return root.name() == "featureModel" || root.name() == "extendedFeatureModel";
}

Instance read_featureide(const Element& root);

}  // namespace becc
