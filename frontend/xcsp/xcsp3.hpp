// The reader of XCSP3.
#pragma once

#include <string_view>
#include <unordered_map>

#include "frontend/instance/instance.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// The elements that have an `id`, for `as` to refer to.
class Aliases {
 public:
  /// Refuses a duplicate id, and elements nested beyond the limit.
  explicit Aliases(const Element& root) { index(root, 0); }
  /// The element whose content `element` borrows through `as`, or else itself.
  [[nodiscard]] Element content_of(Element element) const;

 private:
  void index(const Element& element, size_t depth);

  std::unordered_map<std::string_view, Element> by_id_;
};

Instance read_xcsp3(const Element& root);

void read_xcsp3_variables(const Element& variables, const Aliases& aliases, Instance& instance);
void read_xcsp3_constraints(const Element& constraints, const Aliases& aliases, Instance& instance);

bool is_valid_id(std::string_view name);
/// Saturates just past the limit on variables.
size_t cell_count(const std::vector<size_t>& dimensions);
/// The indices of an array's cell, as in `[1][2]`.
std::string brackets(size_t cell, const std::vector<size_t>& dimensions);

}  // namespace becc
