#include "frontend/xcsp3_tables.hpp"

#include "frontend/error.hpp"

namespace becc {

Constraint::Form TableReader::read(const Element& extension, const TermReader& terms) {
  extension.allow_attributes({});
  extension.allow_children({"list", "supports", "conflicts"});
  const Element list = extension.child("list");
  list.allow_attributes({});
  const bool supports = !extension.find("conflicts");
  if (!supports && extension.find("supports"))
    extension.fail("<extension> has both <supports> and <conflicts>");
  const Element written = extension.child(supports ? "supports" : "conflicts");
  written.allow_attributes({"as"});
  const Element body = aliases_.content_of(written);
  if (body.name() != "supports" && body.name() != "conflicts") written.fail("'as' must name a table here");

  std::vector<VarId> scope;
  for (const Expr& term : terms.list(list.text())) {
    if (!term.is_variable()) list.refuse("an <extension> over anything but variables is not supported");
    scope.push_back(term.id());
  }
  if (scope.empty()) list.fail("<list> is empty");

  if (scope.size() == 1 && (value_sets_.contains(body) || body.text().peek() != '(')) {
    auto& values = value_sets_[body];
    if (!values) {
      Cursor cursor = body.text();
      values = std::make_shared<const ValueSet>(read_value_set(cursor));
    }
    return Membership{scope.front(), values, supports};
  }
  auto& tuples = tuples_[{body, scope.size()}];
  Symbols* const symbols = instance_.symbols.names().empty() ? nullptr : &instance_.symbols;
  if (!tuples) tuples = std::make_shared<const Tuples>(read_tuples(body.text(), scope.size(), symbols));
  return Extension{std::move(scope), tuples, supports};
}

}  // namespace becc
