// The children and attributes of a global constraint, read as terms.
#pragma once

#include <map>
#include <set>

#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// Notes each child and attribute that is asked for, so that `finish` can refuse the rest.
class GlobalElement {
 public:
  GlobalElement(const Element& element, const TermReader& terms) : element_(element), terms_(terms) {}

  void finish() const;

 protected:
  [[nodiscard]] const Element& own() const { return element_; }
  [[nodiscard]] const TermReader& terms() const { return terms_; }

  [[nodiscard]] bool has(const char* name) const;
  [[nodiscard]] bool has_several_lists() const;
  Element child(const char* name) { return *read_.insert(element_.child(name)).first; }
  std::vector<Element> all(const char* name);

  Value integer(const Element& owner, const char* name);
  bool flag(const Element& owner, const char* name, bool fallback);
  std::optional<std::string_view> attribute(const Element& owner, const char* name);
  Rank rank(const Element& owner);
  /// Of the main list, whose attribute moves to the constraint when its tags are left out.
  Value start_index();

  void require_length(const char* name, size_t found, size_t expected);
  [[nodiscard]] Terms nonempty(const Element& owner, bool symbolic = false) const;
  /// The `<list>` tags may be left out when there is nothing else.
  Terms main_list(bool symbolic = false);
  Terms list(const char* name) { return terms_.list(child(name).text()); }
  Terms list(const char* name, size_t length);
  TermRows equal_lists();
  TermRows matrix(const char* name, bool symbolic = false);
  /// Values to compare with those items. An interval or a set stands for its members.
  Terms values(const Terms& items);
  ValueSet except(const Terms& items);
  /// The excepted tuples, for those lists.
  TermRows except(const TermRows& lists);
  Condition condition(bool symbolic = false) { return terms_.condition(child("condition").text(), symbolic); }
  Op order_operator();

 private:
  void refuse_other_attributes(const Element& owner) const;

  const Element& element_;
  const TermReader& terms_;
  std::set<Element> read_;
  std::multimap<Element, std::string_view> attributes_;
};

}  // namespace becc
