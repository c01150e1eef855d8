// The structure of an XCSP3 file: aliases, blocks and groups.
#include "frontend/xcsp3.hpp"

#include <algorithm>

#include "frontend/error.hpp"
#include "frontend/limits.hpp"
#include "frontend/xcsp3_tables.hpp"

namespace becc {
namespace {

/// The parameters that a template mentions.
struct Parameters {
  size_t named = 0;  // one more than the highest %i
  bool variadic = false;

  void collect(const Element& element) {
    if (element.has_children()) {
      for (const Element& child : element.children()) collect(child);
      return;
    }
    for (Cursor cursor = element.text(); cursor.rest().find('%') != std::string_view::npos;) {
      cursor.skip(cursor.rest().find('%') + 1);
      if (cursor.accept("...")) {
        variadic = true;
      } else {
        named = std::max(named, static_cast<size_t>(std::max<Value>(cursor.integer(), 0)) + 1);
      }
    }
  }
};

class ConstraintReader {
 public:
  ConstraintReader(const Aliases& aliases, Instance& instance)
      : instance_(instance), tables_(aliases, instance) {}

  void read_block(const Element& block) {
    block.allow_attributes({});
    for (const Element& element : block.children()) {
      if (element.name() == "block") {
        read_block(element);
      } else if (element.name() == "group") {
        read_group(element);
      } else {
        post(element, nullptr, element.line());
      }
    }
  }

 private:
  void read_group(const Element& group) {
    group.allow_attributes({});
    const std::vector<Element> children = group.children();
    if (children.size() < 2 || children.front().name() == "args")
      group.fail("<group> needs a template, then <args>");
    Parameters parameters;
    parameters.collect(children.front());
    for (const Element& args : std::span(children).subspan(1)) {
      if (args.name() != "args") args.fail("expected <args> in <group>, found " + args.tag());
      args.allow_attributes({});
      const Arguments arguments{TermReader(instance_).list(args.text()), parameters.named};
      const size_t given = arguments.terms.size();
      if (given < parameters.named || (given > parameters.named && !parameters.variadic)) {
        args.fail("<args> has " + std::to_string(given) + " arguments, but the template takes " +
                  std::to_string(parameters.named));
      }
      post(children.front(), &arguments, args.line());
    }
  }

  void post(const Element& element, const Arguments* arguments, uint32_t line) {
    if (element.name() != "extension") element.refuse(element.tag() + " is not supported");
    instance_.constraints.push_back({tables_.read(element, TermReader(instance_, arguments)), line});
  }

  Instance& instance_;
  TableReader tables_;
};

}  // namespace

void Aliases::index(const Element& element, size_t depth) {
  if (depth > limits::kNesting) {
    element.refuse("elements are nested more than " + std::to_string(limits::kNesting) + " deep");
  }
  if (const auto id = element.attribute("id"); id && !by_id_.emplace(*id, element).second) {
    element.fail("the id " + quote(*id) + " is already used on line " +
                 std::to_string(by_id_.at(*id).line()));
  }
  for (const Element& child : element.elements()) index(child, depth + 1);
}

Element Aliases::content_of(Element element) const {
  for (size_t hops = 0; const auto id = element.attribute("as"); ++hops) {
    if (element.has_children() || !element.text().at_end())
      element.fail(element.tag() + " has both 'as' and content");
    const auto target = by_id_.find(*id);
    if (target == by_id_.end()) element.fail("'as' names the unknown id " + quote(*id));
    if (hops > by_id_.size()) element.fail("'as' leads in a circle");
    element = target->second;
  }
  return element;
}

Instance read_xcsp3(const Element& root) {
  root.allow_attributes({"format", "type"});
  if (const auto format = root.attribute("format"); format != "XCSP3") {
    root.refuse("<instance> must have format=\"XCSP3\"");
  }
  if (const auto objectives = root.find("objectives")) objectives->refuse("<objectives> is not supported");
  if (const std::string_view type = root.attribute("type").value_or("CSP"); type != "CSP") {
    root.refuse("an <instance> of type " + quote(type) + " is not supported");
  }
  root.allow_children({"variables", "constraints", "annotations"});  // annotations only hint at search
  const Aliases aliases(root);
  Instance instance;
  read_xcsp3_variables(root.child("variables"), aliases, instance);
  if (const auto constraints = root.find("constraints"))
    ConstraintReader(aliases, instance).read_block(*constraints);
  return instance;
}

}  // namespace becc
